"""`scop diff` and `scop.diff`, from tables to the report."""

import re

import numpy as np
import pandas as pd
import pytest

import scop
from scop.io.files import read_json
from scop.simulate.counts import GROUPS, false_share
from tests.conditions.tables import saved, simulated
from tests.support import read_bed, scop_command

FELL = simulated(shift=-1.5)
COLUMNS = "chrom start end mean log2_fold se pvalue qvalue relative_log2_fold relative_qvalue"


def codes(result):
    return [notice["code"] for notice in result.summary["notices"]]


def words_of(result, folder):
    result.write(folder)
    return " ".join(re.sub("<[^>]*>", "", (folder / "report.html").read_text()).split())


@pytest.fixture(scope="module")
def fell():
    return scop.diff(FELL.counts, FELL.sheet, groups=GROUPS)


def test_a_fall_everywhere_is_not_taken_for_gains(fell):
    shift, counts = fell.summary["shift"], fell.summary["counts"]
    assert shift["reference"] == "spike_in"
    assert shift["low"] < -1.5 < shift["high"] < 0
    assert fell.summary["finding"]["word"] == "fell"
    assert counts["lost"] > 100
    assert false_share(fell.sites, FELL.log2_fold, 0.05) < 0.06
    assert counts["above_rest"] > 10 > counts["gained"]
    assert codes(fell) == []


def test_the_groups_the_other_way_round_give_the_opposite(fell):
    rose = scop.diff(FELL.counts, FELL.sheet[::-1], groups=GROUPS[::-1])
    assert rose.summary["finding"]["word"] == "rose"
    assert rose.sites["log2_fold"].to_numpy() == pytest.approx(-fell.sites["log2_fold"], abs=1e-3)


def test_the_command_writes_a_folder_that_loads(fell, tmp_path):
    empty_site = FELL.counts[:1].assign(chrom="chr0", **dict.fromkeys(FELL.sheet["sample"], 0))
    counts = saved(pd.concat([empty_site, FELL.counts]), tmp_path / "counts.tsv")
    sheet, out = saved(FELL.sheet, tmp_path / "sheet.tsv"), tmp_path / "out"
    printed = scop_command("diff", counts, "--samples", sheet, "--groups", *GROUPS, "-o", out)
    assert "Testing sites: 150 of 150" in printed
    assert "Binding fell overall" in printed

    loaded = scop.load(out)
    assert " ".join(loaded.sites) == COLUMNS
    assert loaded.sites.loc[0, "mean"] == 0
    assert loaded.sites.loc[0, "log2_fold":].isna().all()
    pd.testing.assert_frame_equal(loaded.sites[1:].reset_index(drop=True), fell.sites, rtol=1e-5)
    lost = read_bed(out / "lost.bed")
    assert len(lost) == loaded.summary["counts"]["lost"]
    assert lost[1].tolist() == loaded.sites["start"][lost[3].str.removeprefix("site_").astype(int) - 1].tolist()

    loaded.write(tmp_path / "again")
    for name in ("sites.tsv", "lost.bed", "summary.json"):
        assert (tmp_path / "again" / name).read_bytes() == (out / name).read_bytes()
    loaded.write(out, report=False)
    assert sorted(path.name for path in out.rglob("*.*")) == ["gained.bed", "lost.bed", "sites.tsv", "summary.json"]


def test_a_noisy_spike_in_is_blamed_and_the_relative_changes_stand(fell, tmp_path):
    noisy = FELL.sheet.assign(spike_in_reads=FELL.sheet["spike_in_reads"] * [1, 16, 4, 4, 1, 16])
    result = scop.diff(FELL.counts, noisy, groups=GROUPS)
    assert result.summary["counts"] == fell.summary["counts"] | {"gained": 0, "lost": 0}
    assert "It is the overall shift that is uncertain" in words_of(result, tmp_path)


def test_too_few_spike_in_reads_are_named():
    scarce = FELL.sheet.assign(spike_in_reads=[999, 1000, 1500, 1200, 1100, 1300])
    warnings = scop.diff(FELL.counts[:30], scarce, groups=GROUPS).summary["warnings"]
    assert any("too few reads to scale by in treated1 (999)." in text for text in warnings)


def test_references_that_disagree_are_named():
    doubled = FELL.sheet.assign(spike_in_reads=FELL.sheet["spike_in_reads"] * [2, 2, 2, 1, 1, 1])
    result = scop.diff(FELL.counts, doubled, groups=GROUPS, scale_by="reads")
    assert codes(result) == ["references_disagree"]
    assert result.summary["other_shifts"][0]["log2"] == pytest.approx(result.summary["shift"]["log2"] - 1, abs=0.2)


def test_a_shift_that_only_one_reference_shows_is_put_in_doubt():
    steady = simulated(60)
    uneven = steady.sheet.assign(spike_in_reads=steady.sheet["spike_in_reads"] * [4, 4, 4, 1, 1, 1])
    headline = scop.diff(steady.counts, uneven, groups=GROUPS).summary["finding"]["headline"]
    assert headline == "Binding fell overall if scaled by spike-in reads, but not if scaled by usable reads"


def test_with_no_reference_the_shift_is_unknown(fell, tmp_path):
    result = scop.diff(FELL.counts, FELL.sheet[["sample", "group"]], groups=GROUPS)
    assert [result.summary["shift"][key] for key in ("log2", "low", "high")] == [None] * 3
    assert codes(result) == ["shift_unknown"]
    assert result.sites["qvalue"].equals(fell.sites["relative_qvalue"])
    assert "Whether binding rose or fell overall is unknown" in words_of(result, tmp_path)


def test_assuming_no_shift_is_challenged_by_the_reads(tmp_path):
    result = scop.diff(FELL.counts, FELL.sheet.drop(columns="spike_in_reads"), groups=GROUPS, scale_by="sites")
    assert result.summary["shift"]["log2"] == 0
    assert codes(result) == ["references_disagree"]
    assert "This assumes that most sites stay the same" in words_of(result, tmp_path)


def test_batches_in_the_design_find_what_they_would_hide():
    paired = simulated(100, batch_spread=1.0, unlike_the_rest=0.3)
    with_batch, without = (
        scop.diff(paired.counts, sheet, groups=GROUPS).summary["counts"]
        for sheet in (paired.sheet, paired.sheet.drop(columns="batch"))
    )
    assert with_batch["gained"] + with_batch["lost"] > 2 * (without["gained"] + without["lost"])


def test_too_few_sites_are_not_tested(tmp_path):
    result = scop.diff(FELL.counts[:5], FELL.sheet, groups=GROUPS)
    assert "Nothing was tested" in words_of(result, tmp_path)
    assert read_json(tmp_path / "summary.json")["counts"]["tested"] == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"groups": "ab"}, "it must be two groups"),
        ({"groups": ("treated", "treated")}, "against itself"),
        ({"fdr": 5}, "fdr is 5"),
        ({"scale_by": "peaks"}, "scale_by is 'peaks'"),
        ({"samples": FELL.sheet[["sample", "group"]], "scale_by": "reads"}, "has no reads"),
        ({"samples": FELL.sheet.drop(columns="spike_in_reads"), "scale_by": "spike_in"}, "has no spike_in_reads"),
        ({"samples": FELL.sheet.assign(spike_in_reads=np.arange(6))}, "no spike-in reads to scale treated1 by"),
        ({"reference": FELL.counts.assign(treated2=0)}, "no reference counts to scale treated2 by"),
        ({"counts": FELL.counts.assign(treated2=0)}, "treated2 has no reads at any site"),
    ],
)
def test_what_cannot_be_tested_is_refused(change, message):
    with pytest.raises(scop.InputError, match=message):
        scop.diff(**{"counts": FELL.counts, "samples": FELL.sheet, "groups": GROUPS} | change)


def test_fulvestrant_takes_er_away_and_adds_none(data):
    folder = data / "er-counts"
    every_fifth = pd.read_csv(folder / "er.tsv.gz", sep="\t")[::5]
    groups, reference = ("fulvestrant", "untreated"), folder / "spike_in.tsv.gz"
    summary = scop.diff(every_fifth, folder / "samples.tsv", groups=groups, reference=reference).summary
    shifts = {each["reference"]: each["log2"] for each in (summary["shift"], *summary["other_shifts"])}
    assert (shifts["table"], shifts["reads"]) == pytest.approx((-2.22, -1.5), abs=0.05)
    assert summary["counts"]["gained"] == 0
    assert summary["counts"]["lost"] > 0.75 * len(every_fifth)
