import gzip
import resource
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop import InputError
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, read
from tests.support import scop_command, scop_process


def with_cell(line, column, value):
    rows = [row.split("\t") for row in NARROW_PEAK.splitlines()]
    rows[line - 1][column - 1] = value
    return "# a comment, which counts as a line\n" + "\n".join(map("\t".join, rows))


@pytest.mark.parametrize("line", [1, 17, 30])
@pytest.mark.parametrize(
    ("column", "value", "problem"),
    [
        (1, "", "not the name of a chromosome"),
        (1, "Total", "not the name of a chromosome"),
        (2, "12x", "not a number"),
        (2, "10.5", "not a position"),
        (3, "5", "before the start"),
        (3, "", "not a position"),
        (8, "high", "not a number"),
        (8, "NA", "no score"),
        (10, "-7", "summit outside its peak"),
        (10, "7\t7", "11 fields"),
    ],
)
def test_a_bad_cell_is_named_with_its_line(tmp_path, line, column, value, problem):
    with pytest.raises(InputError, match=rf"list\.dat, line {line + 1}: .*{problem}"):
        read(tmp_path, with_cell(line, column, value))


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", "no rows of data"),
        (gzip.compress(NARROW_PEAK.encode())[:-20], "truncated"),
        (NARROW_PEAK[:-18], "line 30: .* may be truncated"),
        (PEAKS.drop(columns="p").to_csv(index=False), r"no usable score.* 6 \(decoy\).*--rank"),
        (PEAKS[["chrom", "start", "end"]].to_csv(header=False, index=False), "no usable score"),
        (PEAKS.assign(p=0.01).to_csv(index=False), "no usable score"),
        (gzip.compress(b"BAM\x01\0\0"), "holds alignments"),
        (b"\xd0\xcf\x11\xe0", "Excel"),
        (b"PK\x03\x04 and no more", "not a readable .xlsx"),
        ("Dear colleague,\nhere are the peaks.\n", "neither peaks nor genes|no rows|no usable"),
        ("chr\tstart\tend\tscore\nchr1\t0\t9\t1,234\nchr1\t20\t29\t87\n", "line 2.*decimals or thousands"),
        ("logFC,PValue\n-0.4,0.03\n1.5,0.2\n", "an id and a score"),
    ],
    ids=range(12),
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, problem):
    with pytest.raises(InputError, match=rf"list\.dat.*({problem})"):
        read(tmp_path, content)


def test_genes_against_peaks_are_refused(tmp_path, replicates):
    (tmp_path / "genes.csv").write_text("gene,pvalue\nTP53,0.01\nMYC,0.2\n")
    message = scop_command("compare", tmp_path / "genes.csv", replicates[0], "-o", tmp_path / "out", status=1)
    assert "genes.csv lists genes and" in message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("block", "limit"), [(b"chr1\t1\t2\n" * 1_000_000, "10,000,000 lines"), (b"x" * 9_000_000, "1 MB")], ids=range(2)
)
def test_past_a_limit_a_file_is_refused_in_little_memory_and_time(tmp_path, block, limit):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (600 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    huge = tmp_path / "huge.gz"
    huge.write_bytes(gzip.compress(block) * 1000)  # unpacks to 9 GB
    assert limit in scop_process("compare", huge, huge, "-o", tmp_path / "out", status=1, preexec_fn=cap)


@settings(max_examples=400)
@given(st.sampled_from(list(FORMATS)), st.data())
def test_a_damaged_file_gives_valid_peaks_or_our_own_error(tmp_path, name, draws):
    text = FORMATS[name][0]
    for _ in range(draws.draw(st.integers(1, 3))):
        at = draws.draw(st.integers(0, len(text)))
        text = (
            text[:at]
            + draws.draw(st.text('\t\n ,;"#-.e019x\0é', max_size=4))
            + text[at + draws.draw(st.integers(0, 40)) :]
        )
    with suppress(InputError):
        rows = read(tmp_path, text).rows
        assert "id" in rows or ((rows["start"] >= 0) & (rows["start"] < rows["end"]) & rows["score"].notna()).all()


@settings(max_examples=200)
@given(st.binary(max_size=200) | st.text('\t\n ,;"#-.1a', max_size=80))
def test_junk_gives_rows_or_our_own_error(tmp_path, content):
    with suppress(InputError):
        assert len(read(tmp_path, content).rows)
