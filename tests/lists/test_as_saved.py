"""However a file was saved, it gives what the clean one does."""

import gzip
import re

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, read


def quoted(text):
    return re.sub(r"(?m)^[^#\n].*", lambda line: "\t".join(f'"{cell}"' for cell in line[0].split("\t")), text)


def european(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace("\t", ";"))


LAYOUTS = {
    "quotes": quoted,
    "semicolons": lambda text: text.replace("\t", ";"),
    "decimal commas": european,
    "decimal commas between tabs": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text),
    "exponents": lambda text: text.replace("\t100000\t", "\t1e+05\t").replace("\t2000000\t", "\t2e+06\t"),
    "a header in capitals": lambda text: re.sub(r"(?m)^.*\tstart\t.*", lambda line: line[0].upper(), text),
    "trailing tabs": lambda text: text.replace("\n", "\t\t\n"),
    "as it is": str,
}
EXTRAS = {
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "comments": lambda text: "# Müller's run\n" + text + "# end\n",
    "track lines": lambda text: 'browser position chr1:1-100\ntrack name="my peaks" type=narrowPeak\n' + text,
    "a title": lambda text: "Supplementary Table 2\n\n" + text,
    "no last newline": str.rstrip,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


def assert_same(folder, content, clean):
    pd.testing.assert_frame_equal(read(folder, content).rows, read(folder, clean).rows)


@pytest.mark.parametrize("change", LAYOUTS | EXTRAS)
def test_each_change_in_every_format(tmp_path, change):
    for text, _ in FORMATS.values():
        assert_same(tmp_path, (LAYOUTS | EXTRAS)[change](text), text)


@pytest.mark.parametrize("delimiter", [" ", "   ", ",", ", "])
@pytest.mark.parametrize("name", ["narrowPeak", "MACS xls", "CisGenome", "peak table, 0-based"])
def test_spaces_and_commas_between_fields(tmp_path, name, delimiter):
    assert_same(tmp_path, FORMATS[name][0].replace("\t", delimiter), FORMATS[name][0])


@settings(max_examples=150)
@given(*(st.sampled_from(list(options)) for options in (FORMATS, LAYOUTS, EXTRAS, ENCODINGS)), st.booleans())
def test_changes_together(tmp_path, name, layout, extra, encoding, packed):
    text, _ = FORMATS[name]
    content = EXTRAS[extra](LAYOUTS[layout](text)).encode(encoding)
    assert_same(tmp_path, gzip.compress(content) if packed else content, text)


def test_a_windows_code_page_is_read_and_mentioned(tmp_path):
    ranked = read(tmp_path, NARROW_PEAK.replace("peak_0", "pic_é").encode("cp1252"))
    assert ranked.rows["name"][0] == "pic_é"
    assert "Windows-1252" in ranked.warnings[0].text


def test_ensembl_and_ucsc_chromosome_names_pair():
    ucsc = PEAKS.rename(columns={"p": "score"})
    ensembl = ucsc.assign(chrom=ucsc["chrom"].map({"chr1": "1", "chr2": "2", "chrM": "MT"}))
    loci = scop.compare(ensembl, ucsc, bootstrap=0).loci
    assert loci["chrom"].tolist() == PEAKS["chrom"].tolist()
