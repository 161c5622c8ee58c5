import numpy as np
import pandas as pd
import pytest

from scop.analysis.idr.oracle import with_replicate_peaks
from scop.lists.read import RankedList
from tests.support import read_bed, scop_command, write_bed


@pytest.fixture
def idr(replicates, tmp_path):
    def run(*flags):
        scop_command("idr", "-s", *replicates, "-o", tmp_path / "out", *flags)
        return read_bed(tmp_path / "out").rename(columns=lambda column: column + 1)

    return run


@pytest.fixture
def apart(replicates):
    """Slots of 20 kb, in which a peak may grow and meet no other."""
    for path in replicates:
        peaks = read_bed(path)
        peaks[1] = peaks[1] // 300 * 20_000
        peaks[2] = peaks[1] + 200
        write_bed(peaks, path)


def test_the_twenty_columns(idr, replicates):
    shared = read_bed(replicates[0]).merge(read_bed(replicates[1]), on=[0, 1, 2])
    table = idr()
    assert table.shape == (len(shared), 20)
    assert table[7].is_monotonic_decreasing
    np.testing.assert_allclose(table[7], table[15] + table[19], atol=2e-5)
    np.testing.assert_allclose(np.sort(table[15]), np.sort(shared["6_x"]), atol=1e-5)
    assert table[[4, 6, 8, 9, 10, 16, 20]].drop_duplicates().to_numpy().tolist() == [[".", ".", -1, -1, 100, 100, 100]]
    assert table[[11, 12]].to_numpy().max() == 5
    np.testing.assert_allclose(table[5], np.minimum(125 * np.log2(10) * table[12], 1000), atol=1.001)


def test_a_hard_threshold_keeps_what_encodes_filter_would(idr):
    everything, passing = idr(), idr("-i", 0.001)
    assert 0 < len(passing) < len(everything)
    assert passing.equals(everything[everything[12] >= 3].reset_index(drop=True))


def test_unshared_peaks_change_scops_values_and_not_lis(idr, replicates):
    before = idr(), idr("--model", "li")
    for j, path in enumerate(replicates):
        peaks = read_bed(path)
        strays = peaks.copy()
        strays[[1, 2]] += 10_000_000 * (j + 1)
        write_bed(pd.concat([peaks, strays]), path)
    assert not idr()[12].equals(before[0][12])
    assert idr("--model", "li").equals(before[1])


def test_whole_peaks_pair_even_where_their_summits_are_far_apart(idr, replicates, apart):
    shared = len(idr())
    peaks = read_bed(replicates[1])
    peaks[2], peaks[9] = peaks[2] + 1000, 1100
    write_bed(peaks, replicates[1])
    table = idr()
    assert len(table) == shared
    assert set(table[3] - table[2]) == {1200}


def test_a_peak_list_sets_the_loci_and_each_takes_the_nearest_summit(idr, replicates, apart, tmp_path):
    wide = pd.DataFrame({0: "chr1", 1: np.arange(0, 10**7, 60_000) + 1000})
    wide[[2, 3, 4, 5, 6, 7, 8, 9]] = [0, ".", 0, ".", 3.5, 4.5, 5.5, 77]
    wide[2] = wide[1] + 59_500
    pooled = write_bed(pd.concat([wide, wide.replace({9: 77}, 59_000)]), tmp_path / "pooled")
    flags = "--peak-list", pooled, "--rank", "p.value", "--model", "li"
    table = idr(*flags)
    assert table[[7, 8, 9]].drop_duplicates().to_numpy().tolist() == [[3.5, 4.5, 5.5]]
    assert set(table[2]) <= set(wide[1])
    peaks = read_bed(replicates[0]).sort_values(1)
    nearest = [
        peaks.loc[peaks[1].between(start, end), 7].iloc[0 if offset == 77 else -1]
        for start, end, offset in table[[2, 3, 10]].to_numpy()
    ]
    np.testing.assert_allclose(table[15], nearest, atol=1e-5)
    best = idr(*flags, "--use-best-multisummit-IDR")
    assert best[12].equals(table.groupby(2)[12].transform("max"))
    assert not best[12].equals(table[12])


@pytest.mark.parametrize(
    ("summit", "winner", "loser"),
    [
        (500, (450, 550, 501, 1), (100, 900, 510, 9)),  # start, end, summit and score
        (500, (300, 600, 490, 1), (450, 550, 510, 9)),
        (500, (450, 550, 510, 9), (440, 540, 490, 1)),
        (-1, (300, 600, 310, 1), (450, 550, 500, 9)),
    ],
)
def test_the_summit_then_the_overlap_then_the_score_choose_a_peak(summit, winner, loser):
    listed = pd.DataFrame({"chrom": ["chr1"], "start": 0, "end": 1000, "summit": summit})
    orders = [[winner, loser], [loser, winner]]
    frames = [pd.DataFrame(rows, columns=["start", "end", "summit", "score"]).assign(chrom="chr1") for rows in orders]
    taken = with_replicate_peaks(listed, [RankedList("list", rows, None) for rows in frames])
    assert taken[["row_1", "row_2"]].to_numpy().tolist() == [[0, 1]]


def test_the_seed_breaks_ties_for_lis_model_and_large_ones_draw_a_warning(idr, replicates, tmp_path):
    assert idr("--model", "li", "--random-seed", 1, "-l", tmp_path / "log").equals(idr("--model", "li"))
    assert "Ties" not in (tmp_path / "log").read_text()
    for path in replicates:
        peaks = read_bed(path)
        peaks[6] = peaks[6].clip(upper=peaks[6].quantile(0.8))
        write_bed(peaks, path)
    first = idr("--model", "li", "-l", tmp_path / "log")
    assert "Ties decide" in (tmp_path / "log").read_text()
    assert idr("--model", "li", "--random-seed", 0).equals(first)
    assert not idr("--model", "li", "--random-seed", 1).equals(first)


def test_a_bed_without_a_type_is_ranked_by_its_score(idr, replicates):
    by_signal = idr()
    for path in replicates:
        write_bed(read_bed(path)[[0, 1, 2, 3, 6, 5]], path)
    assert idr()[[2, 7, 12]].equals(by_signal[[2, 7, 12]])


def test_a_numbered_column_of_raw_p_values_puts_the_strongest_first(idr, replicates):
    by_p = idr("--rank", "p.value")
    for path in replicates:
        peaks = read_bed(path)
        peaks[7] = 10 ** -peaks[7]
        write_bed(peaks, path)
    assert idr("--rank", 8)[[2, 12]].equals(by_p[[2, 12]])


def test_three_files_are_pointed_to_compare(replicates):
    assert "scop compare" in scop_command("idr", "-s", *replicates, replicates[0], status=2)


def test_unshared_peaks_are_written_on_request(idr, replicates):
    table = idr("--use-nonoverlapping-peaks")
    assert (table[13] >= 0).sum() == len(read_bed(replicates[0]))
    assert table.loc[table[13] < 0, [13, 14, 15, 16]].drop_duplicates().to_numpy().tolist() == [[-1, -1, 0, -1]]


def test_the_log_and_the_plot_go_where_idr_puts_them(idr, tmp_path):
    idr("--plot", "-l", tmp_path / "log", "--soft-idr-threshold", 0.1, "--initial-mu", 2)
    log = (tmp_path / "log").read_text()
    assert "Number of peaks passing IDR cutoff of 0.1" in log
    assert "--initial-mu changes nothing" in log
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("flag", ["--fix-mu", "--fix-sigma", "--only-merge-peaks", "--input-file-type gff"])
def test_a_flag_that_we_cannot_honour_is_refused_by_name(replicates, tmp_path, flag):
    assert flag in scop_command("idr", "-s", *replicates, "-o", tmp_path / "out", *flag.split(), status=1)
    assert not (tmp_path / "out").exists()


def test_compare_writes_the_same_columns(idr, replicates, tmp_path):
    scop_command(
        "compare",
        *replicates,
        "-o",
        tmp_path / "c",
        "--format",
        "idr",
        "--pairing",
        "intervals",
        "--no-report",
        "--bootstrap",
        0,
    )
    idr("--rank", "p.value")
    assert (tmp_path / "c/idr.narrowPeak").read_text() == (tmp_path / "out").read_text()
