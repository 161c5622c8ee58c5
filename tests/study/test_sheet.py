"""Sheets whose columns are parted by spaces, as they are when pasted from a page."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from scop.study.sheet import read_sheet

HEADER = ["sample", "group", "control", "source", "fallback", "type", "label"]
NAMES = st.text("abcXYZ012", min_size=1, max_size=12)
ROWS = st.tuples(
    NAMES,
    NAMES,
    st.just("") | NAMES,
    NAMES.map("reads/{}.bam".format),
    st.sampled_from(["", "copy.bam"]),
    st.sampled_from(["", "reads"]),
    st.sampled_from(["", "NF-κB", "two words"]),
)


def read(folder, text):
    (folder / "samples.tsv").write_text(text)
    faults = []
    rows = read_sheet(str(folder / "samples.tsv"), faults, [])
    assert faults == []
    return [tuple(getattr(row, name) for name in HEADER) for row in rows]


def quoted(rows):
    return [HEADER, *([f'"{cell}"' if " " in cell else cell for cell in row] for row in rows)]


@given(st.lists(ROWS, min_size=1, max_size=4), st.integers(1, 4), st.integers(0, 4), st.sampled_from(" \xa0"))
def test_columns_that_line_up(tmp_path, rows, gap, indent, space):
    widths = [max(map(len, column)) + gap for column in zip(*quoted(rows), strict=True)]
    lines = (" " * indent + "".join(map(str.ljust, row, widths)).rstrip() for row in quoted(rows))
    assert read(tmp_path, "\n".join(lines).replace(" ", space)) == rows


@given(st.lists(ROWS, min_size=1, max_size=4))
@example([("twelve_chars", "Input1", "", "in.bam", "", "", "")])
def test_one_space_between_fields(tmp_path, rows):
    assert read(tmp_path, "\n".join(map(" ".join, quoted(rows)))) == rows


@pytest.mark.parametrize(
    "row", ["my_input   Input           in.bam", "my_input Input in.bam", "my_input Input - in.bam"]
)
def test_an_input_edited_out_of_line_still_has_no_control(tmp_path, row):
    assert read(tmp_path, f"sample  group  control  source\n{row}\n") == [
        ("my_input", "Input", "", "in.bam", "", "", "")
    ]
