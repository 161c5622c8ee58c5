"""What a list means is read from its names and its values, and said; or the reader stops and gives the flag."""

import numpy as np
import pandas as pd
import pybigtools
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop import InputError
from scop.lists.read import NO_SUMMIT, read_list
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, lines, read

BED = "{chrom}|{start}|{end}|"
PLACE = "chrom|start|end|"
SIGNED = PEAKS["p"] * np.tile([1, -1], 15)


def codes(notices):
    return [notice.code for notice in notices]


def assert_ranked_by_p(ranked):
    assert ranked.rows["score"].rank().tolist() == PEAKS["p"].rank().tolist()


@pytest.mark.parametrize(
    "header", ["seqid|starts|ends", "Chromosome|Start (bp)|End (bp)", "peak_chr|peak_start|peak_stop", "ref|left|right"]
)
@pytest.mark.parametrize("name", ["edgeR.p.value", "P-value (KO vs WT)", "deseq2_padj", "KO.FDR", "rep1PValue"])
def test_names_are_read_generously_and_beat_places(tmp_path, header, name):
    ranked = read(
        tmp_path, lines(BED + "{name}|{distance}|{decoy}|{raw}", f"{header}|id|Distance to TSS|fold|{name}\n")
    )
    assert (ranked.about.rank, ranked.about.better, ranked.rows["start"][0]) == (name, "low", 100_000)
    assert_ranked_by_p(ranked)


@pytest.mark.parametrize("name", ["P_-lg10", "minusLog10PValue", "macs.-log10(qvalue)", "neg_log10_padj"])
def test_logarithms_are_known_by_name(tmp_path, name):
    assert_ranked_by_p(read(tmp_path, lines(BED + "{p}", f"{PLACE}{name}\n")))


@pytest.mark.parametrize(
    ("row", "header", "message"),
    [
        ("{name}|{distance}", "ref|left|right|id|Distance to TSS\n", r"5 \(Distance to TSS\).*--rank"),
        (
            "{name}|0|.|{decoy}|{p}|{n}|9",
            PLACE + "name|score|strand|gc|conservation|motifs|exons\n",
            "every score is 0",
        ),
        ("{raw}|{raw}|{decoy}", PLACE + "A.pvalue|B.pvalue|fold\n", "several.*A.pvalue, B.pvalue.*--rank"),
        ("{distance}", PLACE + "fold\n", "losses as well as gains"),
        ("{name}|-{p}", "", "never above 0.*--better"),
        ("{summit}", "", "holds positions"),
        ("{name}|{summit}", PLACE + "name|score\n", "holds positions"),
        ("{n}", "", "counts up"),
        ("{p}|{decoy}", "", "no order that we know"),
        ("{name}|0|.|{distance}|{p}|{decoy}", "", "no order that we know"),
        ("{name}|7|.|{decoy}|{p}|{decoy}|{decoy}", "", r"no order that we know.*10 \(such as"),
        ("{name}|1|+", "# HOMER Peaks\n#PeakID|chr|start|end|strand|Normalized Tag Count|focus|score\n", "score is 1"),
        ("{name}", "", "no number but the coordinates. Use the peak caller's"),
    ],
)
def test_what_cannot_be_known_stops_with_its_reason(tmp_path, row, header, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, lines(BED + row, header))


@pytest.mark.parametrize(
    ("row", "header", "noted"),
    [
        ("{name}|7|.|{decoy}|{raw}|-1|100", "", True),  # raw p-values where −log10 belongs
        ("{name}|7|.|{decoy}|-{p}|-1|100", "", True),
        ("{raw}", PLACE + "-log10(p)\n", True),
        ("{p}", PLACE + "pvalue\n", True),
        ("-{p}", PLACE + "pvalue\n", True),
        ("{name}|{raw}", "", False),  # a BED's score is too uncertain for a mere note
    ],
)
def test_values_overrule_a_place_or_a_name_and_it_is_said(tmp_path, row, header, noted):
    ranked = read(tmp_path, lines(BED + row, header))
    assert_ranked_by_p(ranked)
    assert ("score_direction" in codes(ranked.about.notes)) is noted
    assert codes(ranked.warnings) == ["score_direction"] * (not noted)


def test_a_beds_scores_that_end_at_a_cutoff_are_p_values(tmp_path):
    ranked = read(tmp_path, "".join(f"chr1\t{n}00\t{n}50\t.\t{(n / 30) ** 3 / 20}\n" for n in range(1, 31)))
    assert (ranked.about.better, codes(ranked.warnings)) == ("low", ["score_direction"])


def test_a_tiny_genomes_scores_and_summits_are_not_taken_for_what_they_are_near():
    frame = pd.DataFrame({"chrom": "phage", "start": np.arange(30) * 10, "end": 5000, "score": PEAKS["p"] + 300})
    rows = read_list(frame.assign(summit=4900), "list").rows
    assert (set(rows["summit"]), rows["score"].tolist()) == ({4900}, frame["score"].tolist())


def test_weak_logarithms_and_small_signals_keep_their_direction():
    narrow = PEAKS[["chrom", "start", "end", "name"]].assign(s=0, d=".", signal=PEAKS["p"] / 50, p=-1, q=-1, at=9)
    for frame, rank in ((narrow, None), (narrow.assign(p=PEAKS["p"], q=PEAKS["p"] / 99), "q.value")):
        ranked = read_list(frame.set_axis(range(10), axis=1), "list", rank)
        assert_ranked_by_p(ranked)
        assert ranked.warnings == []


@settings(max_examples=100)
@given(
    st.lists(st.sampled_from(["{decoy}", "{raw}", "{n}", "{summit}", "-1", ".", "NA", "x", "900", "9"]), max_size=12),
    st.integers(0, 12),
    st.sampled_from([("{p}", "high"), ("-{p}", "low"), ("{raw}", "low"), ("{rank}", "low"), ("-{p}", "far")]),
)
def test_an_explicit_column_and_direction_work_whatever_the_others_hold(tmp_path, others, at, wanted):
    at = min(at, len(others))
    text = lines(BED + "|".join([*others[:at], wanted[0], *others[at:]]))
    assert_ranked_by_p(read(tmp_path, text, rank=at + 4, better=wanted[1]))


def test_an_explicit_direction_takes_percentages_and_passes_over_a_bad_summit(tmp_path):
    percent = read(tmp_path, lines(BED + "{rank}", PLACE + "FDR\n"), rank="FDR", better="low")
    assert_ranked_by_p(percent)
    ranked = read(tmp_path, NARROW_PEAK.replace("\t100\n", "\t900\n", 2), rank=8, better="high")
    assert (ranked.rows["summit"] == NO_SUMMIT).sum() == 2
    assert ranked.about.notes[0].text.startswith("2 of 30 peaks have no summit")


@pytest.mark.parametrize("options", [{}, {"rank": 13, "better": "low"}])
def test_rows_marked_as_scoreless_are_left_out_and_counted(tmp_path, options):
    text = lines(BED + "{name}|.|.|0|0|0|1|200|0|{p}|-1|-1").replace(f"\t{PEAKS['p'][3]}\t", "\t-1\t")
    ranked = read(tmp_path, text, **options)
    assert ranked.rows["name"].tolist() == PEAKS["name"].drop(3).tolist()
    assert "1 of 30 rows have no signalValue (the first is line 4)" in ranked.warnings[0].text


WITH_GENES = "|{chrom}|{first}|{end}|200|1.5|{raw}", "|Chr|Start|End|Length|log2FoldChange|pvalue\n"


@pytest.mark.parametrize(
    ("id", "label", "genes", "sure"),
    [
        ("Interval_{n}", "Geneid", False, True),
        ("{n}", "Geneid", False, True),
        ("{chrom}_{start}_{end}", "gene", False, True),
        ("G{n}|{distance}", "SYMBOL|distanceToTSS", False, True),
        ("near{chrom}", "gene", False, True),
        ("ENSG{n}", "Geneid", True, False),
    ],
)
def test_peaks_or_genes_is_decided_on_the_evidence_and_said(tmp_path, id, label, genes, sure):
    text = lines(id + WITH_GENES[0], label + WITH_GENES[1])
    ranked = read(tmp_path, text)
    assert ranked.holds_genes is genes
    assert codes(ranked.about.notes if sure else ranked.warnings) == ["holds"]
    assert read(tmp_path, text, holds="peaks").rows["start"].tolist() == PEAKS["start"].tolist()


def test_long_rows_on_both_strands_are_genes():
    genes = PEAKS[["chrom", "start"]].assign(end=PEAKS["end"] + 20_000, strand=["+", "-"] * 15, pvalue=PEAKS["p"] / 99)
    ranked = read_list(genes.assign(gene=[f"G{n}" for n in range(30)]), "list")
    assert (ranked.holds_genes, ranked.warnings) == (True, [])


@pytest.mark.parametrize(
    ("id", "holds", "message"),
    [
        ("{n}", None, "row numbers"),
        ("{n}", "genes", "row numbers"),
        ("{chrom}:{start}", "genes", "positions"),
        ("peak_{n}", None, "serial numbers.*--holds genes"),
        ("G{n}", "peaks", "no coordinates"),
    ],
)
def test_row_numbers_and_positions_never_pair_as_ids(tmp_path, id, holds, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, lines(id + "|1.5|{raw}", "|logFC|pvalue\n"), holds=holds)


@pytest.mark.parametrize("locus", ["{chrom}:{first}-{end}", "{chrom}-{first}-{end}", "{chrom}_{first}_{end}"])
def test_a_place_in_one_cell_gives_peaks(tmp_path, locus):
    rows = read(tmp_path, lines(locus + "|1.5|{raw}", "avg_log2FC|p_val\n")).rows
    assert rows.iloc[:, :3].to_numpy().tolist() == PEAKS.iloc[:, :3].to_numpy().tolist()


@pytest.mark.parametrize(
    ("row", "header"),
    [
        ("{chrom}:{summit}|{decoy}|{decoy}|{decoy}|{p}|ACGT_{n}/3", "Position|IP|Fold|Q_-lg10|P_-lg10|KmerGroup\n"),
        ("{chrom}|{summit}|{p}", "chr|summit|score\n"),
        ("{chrom}|{top}|{top}|1|*|{name}|{p}", "seqnames|start|end|width|strand|V4|V5\n"),
        ("{chrom}|{first}|{end}|200|*|TF|{p}|{summit}|{top}", "seqnames|start|end|width|strand|V4|V5|V7|V8\n"),
    ],
)
def test_single_positions_are_summits(tmp_path, row, header):
    ranked = read(tmp_path, lines(row, header))
    assert ranked.rows["summit"].tolist() == PEAKS["summit"].tolist()
    assert_ranked_by_p(ranked)


@pytest.mark.parametrize("header", ["", "GeneName\trank\n", "# by DESeq2\nid\tmy metric\n", "gene\tscore\n"])
@pytest.mark.parametrize("id", ["G{}", "{}0017"])
def test_a_signed_metric_is_better_far_from_zero(tmp_path, header, id):
    ranked = read(tmp_path, header + "".join(f"{id.format(n)}\t{x}\n" for n, x in enumerate(SIGNED, 1)))
    assert (ranked.about.better, ranked.rows["direction"].tolist()) == ("far from 0", ["up", "down"] * 15)
    assert_ranked_by_p(ranked)


def test_far_takes_the_direction_from_the_named_column():
    table = pd.DataFrame({"gene": [f"G{n}" for n in range(30)], "logFC": 1.0, "mine": SIGNED})
    assert read_list(table, "list", "mine", "far").rows["direction"].tolist() == ["up", "down"] * 15


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("G1\tabout 2.50\nG2\t-1.5\nG3\t1\n", "line 1.*not a number"),
        ("G1\t2\nG2\t-1.5\nTotal\t0.5\n", "line 3.*not a gene"),
    ],
)
def test_a_spoilt_row_of_genes_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(("lead", "header"), [("585|", ""), ("", "0|1|2|3|4\n"), ("{n}|", "|0|1|2|3|4\n")])
def test_numbered_rows_and_columns_leave_a_bed_as_it_was(tmp_path, lead, header):
    row = BED + "{name}|{p}"
    pd.testing.assert_frame_equal(read(tmp_path, lines(lead + row, header)).rows, read(tmp_path, lines(row)).rows)


def test_reads_in_a_bed_file_draw_a_warning(tmp_path):
    reads = "".join(f"chr1\t{n}00\t{n}36\tN\t{n % 3 * 30}\t{'+-'[n % 2]}\n" for n in range(1, 99))
    assert codes(read(tmp_path, reads).warnings) == ["reads_as_peaks"]


def bigbed(path, text, fields):
    rows = [line.split("\t", 3) for line in text.splitlines()]
    sql = 'table peaks\n"Peaks"\n(\n' + "".join(f'string {field}; "A field"\n' for field in fields.split()) + ")"
    records = [(chrom, int(start), int(end), rest) for chrom, start, end, rest in rows]
    pybigtools.open(str(path), "w").write(dict.fromkeys(PEAKS["chrom"], 10**7), records, autosql=sql)
    return path.read_bytes()


@pytest.mark.parametrize(
    ("format", "fields"),
    [
        ("narrowPeak", "name score strand signalValue pValue qValue peak"),
        ("narrowPeak", "name score strand field7 field8 field9 field10"),
        ("narrowPeak", ""),
        ("BED with summits (ReMap)", "name score strand thickStart thickEnd reserved"),
    ],
)
def test_a_bigbed_reads_as_its_text(tmp_path, format, fields):
    text = FORMATS[format][0]
    content = bigbed(tmp_path / "peaks.bb", text, f"chrom chromStart chromEnd {fields}")
    pd.testing.assert_frame_equal(read(tmp_path, content).rows, read(tmp_path, text).rows)


def test_a_cut_bigbed_is_refused_unless_it_has_every_row(tmp_path, capfd):
    content = bigbed(tmp_path / "peaks.bb", NARROW_PEAK, "chrom chromStart chromEnd")
    outcomes = set()
    for kept in range(4, len(content), 23):
        try:
            outcomes.add(len(read(tmp_path, content[:kept]).rows))
        except InputError as error:
            outcomes.add(str(error).removeprefix(f"{tmp_path}/list.dat ").split(".")[0])
    assert outcomes == {30, "is a truncated or damaged bigBed file"}
    assert capfd.readouterr().err == ""
