"""Lists that other tools have clipped, packed or put together."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pybigtools
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from scop import InputError
from scop.lists.read import NO_SUMMIT, read_list
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, read
from tests.lists.test_meaning import bigbed
from tests.support import scop_command, write_bed


def codes(ranked):
    return [notice.code for notice in ranked.warnings]


def clipped(tmp_path, tool, format, count):
    """bedtools takes the last 150 bp, and with them the summit, from the first `count` peaks."""
    if not shutil.which("bedtools"):
        pytest.skip("needs bedtools")
    (tmp_path / "a.bed").write_text(FORMATS[format][0])
    regions, chosen = PEAKS[["chrom", "start", "end"]], PEAKS.index < count
    if tool == "subtract":
        regions = regions.assign(start=regions["start"] + 50)[chosen]
    else:
        regions = regions.assign(end=regions["end"].mask(chosen, regions["start"] + 50))
    write_bed(regions, tmp_path / "b.bed")
    return subprocess.check_output(["bedtools", tool, "-a", "a.bed", "-b", "b.bed"], cwd=tmp_path)


@pytest.mark.parametrize("tool", ["intersect", "subtract"])
@pytest.mark.parametrize("format", ["narrowPeak", "SPP regionPeak", "BED with summits (ReMap)", "SEACR"])
def test_a_few_clipped_peaks_lose_their_summits_and_are_counted(tmp_path, tool, format):
    ranked = read(tmp_path, clipped(tmp_path, tool, format, 2))
    assert ranked.about.format == format
    assert ranked.rows["summit"].tolist() == [NO_SUMMIT] * 2 + PEAKS["summit"][2:].tolist()
    (warning,) = ranked.warnings
    assert "in 2 of 30 rows" in warning.text


def test_many_clipped_peaks_are_refused_with_the_cure(tmp_path):
    with pytest.raises(InputError, match=r"line 1: .*8 of 30 rows.*subtract -A"):
        read(tmp_path, clipped(tmp_path, "subtract", "narrowPeak", 8))


@pytest.mark.parametrize("name", ["peak ", "my 1st  peak ", "pic é ", ""])
@pytest.mark.parametrize("options", [{}, {"rank": 8}])
def test_a_bigbed_keeps_names_with_spaces_and_empty_fields(tmp_path, name, options):
    text = NARROW_PEAK.replace("peak_", name) if name else re.sub(r"\t(peak_\d+|\.)\t", "\t\t", NARROW_PEAK)
    ranked = read(tmp_path, bigbed(tmp_path / "peaks.bb", text, "chrom chromStart chromEnd"), **options)
    pd.testing.assert_frame_equal(ranked.rows, read(tmp_path, text, **options).rows)
    assert ranked.rows["score"].tolist() == PEAKS["p"].tolist()


def test_a_bigbed_of_many_chromosomes_gives_every_row_and_their_lengths(tmp_path):
    lengths = {f"s{n:04}": 1000 + n for n in range(600)}
    records = [(name, end - 100, end, f"a b\t0\t.\t5\t{end}\t-1\t90") for name, end in lengths.items()]
    pybigtools.open(str(tmp_path / "peaks.bb"), "w").write(lengths, records)
    assert read_list(tmp_path / "peaks.bb", "a").chromosome_lengths == lengths
    loci = scop.compare(*[tmp_path / "peaks.bb"] * 2, bootstrap=0).loci
    assert dict(zip(loci["chrom"], loci["end"], strict=True)) == lengths


@settings(max_examples=100)
@given(st.data())
def test_a_damaged_bigbed_gives_rows_or_our_own_error(tmp_path, draws):
    content = bytearray(bigbed(tmp_path / "peaks.bb", NARROW_PEAK, "chrom chromStart chromEnd"))
    for _ in range(draws.draw(st.integers(1, 8))):
        content[draws.draw(st.integers(4, len(content) - 1))] = draws.draw(st.integers(0, 255))
    try:
        assert len(read(tmp_path, bytes(content)).rows) <= 30
    except InputError as error:
        assert "list.dat" in str(error)  # noqa: PT017


def peaks_of(factors, name):
    """Each factor has 100 of the same 300 sites. `name` is the pattern of the name column."""
    rng, rows = np.random.default_rng(0), []
    for k, factor in enumerate(factors):
        for n, site in enumerate(rng.choice(300, 100, replace=False)):
            at = 10_000 * (site + 1) + rng.integers(30)
            label = name.format(factor=factor, k=k, n=n, cell=["K-562", "HeLa"][n % 2])
            rows.append(("chr1", at, at + 200, label, round(400 - site + 20 * rng.random(), 2), ".", factor))
    return pd.DataFrame(rows).sort_values(1)


CATALOGUES = {
    "ChIP-Atlas": "ID=SRX{k};Name={factor}%20(@%20{cell});Title=GSM{k}:%20a.b.c;Cell%20group=Blood;<br>source=x;",
    "ReMap": "GSE{k}.{factor}.{cell}",
    "ReMap, merged": "{factor}:{cell},Hep-G2",
    "ENCODE's clusters": "{factor}",
    "MACS's files, put together": "{factor}_peak_{n}",
}
FACTORS = ["CTCF", "NKX2-1", "RAD21"]


@pytest.mark.parametrize("name", CATALOGUES.values(), ids=CATALOGUES)
def test_a_screen_splits_a_catalogue_and_elsewhere_it_is_named(tmp_path, name):
    peaks = peaks_of(FACTORS, name)
    write_bed(peaks.iloc[:, :6], tmp_path / "all.bed")
    (tmp_path / "split").mkdir()
    for factor, rows in peaks.groupby(6):
        write_bed(rows.iloc[:, :6], tmp_path / f"split/{factor}.bed")
        assert not codes(read_list(tmp_path / f"split/{factor}.bed", factor))
    pd.testing.assert_frame_equal(scop.screen(tmp_path / "all.bed"), scop.screen(tmp_path / "split"))
    (warning,) = read_list(tmp_path / "all.bed", "all").warnings
    assert "3 factors or samples (CTCF, NKX2-1, RAD21)" in warning.text


def test_a_catalogues_lists_keep_clear_of_other_names_and_of_a_command_that_would_pool_them(tmp_path):
    peaks = peaks_of([*FACTORS, "RARE"], CATALOGUES["ReMap"])
    write_bed(peaks[peaks[6] == "CTCF"].iloc[:, :6], tmp_path / "CTCF.bed")
    write_bed(peaks[(peaks[6] != "RARE") | (peaks.index < 305)].iloc[:, :6], tmp_path / "all.bed")
    printed = scop_command("screen", tmp_path / "CTCF.bed", "--against", tmp_path / "all.bed", "-o", tmp_path, status=1)
    assert "CTCF with CTCF (all): score" in printed
    assert f"RARE in {tmp_path}/all.bed has 5 peaks" in printed
    page = (tmp_path / "index.html").read_text()
    assert f"Save the rows of RAD21 in {tmp_path}/all.bed as RAD21.bed" in page
    assert "all.bed --kind" not in page
    assert "read as one list" not in page


@pytest.mark.parametrize("name", ["{factor}", "{factor}_peak_{n}", "s.{factor}.{n}", "{factor}:{n}-9"])
def test_names_that_only_class_the_peaks_of_one_list_are_no_catalogue(name):
    peaks = peaks_of(["promoter", "intron", "distal"], name).iloc[:, :6]
    apart = peaks[~(peaks[1] // 10_000).duplicated()]
    annotated_twice = pd.concat([apart, apart.assign(other="exon").drop(columns=3).rename(columns={"other": 3})])
    assert "catalogue" not in codes(read_list(apart, "a")) + codes(read_list(annotated_twice, "a"))
