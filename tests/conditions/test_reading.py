"""Tables of counts and their sheets, as tools and spreadsheets save them."""

import csv

import pandas as pd
import pytest

from scop.counts.sheet import read_sheet
from scop.counts.table import read_counts
from scop.errors import InputError
from scop.records.counts import CountedSample
from tests.conditions.tables import saved

NAMES = ["1a", "ko-2", "wt_1"]
SITES = pd.DataFrame({"chrom": ["chr1", "chr1", "chr2"], "start": [100, 900, 0], "end": [500, 1300, 400]})
COUNTS = pd.DataFrame([[5, 0, 1234], [70, 8, 9], [12000, 3, 4]], columns=NAMES)
OURS = SITES.join(COUNTS)
ONE_BASED = SITES.assign(start=SITES["start"] + 1)


def feature_counts(path):
    places = ONE_BASED.set_axis(["Chr", "Start", "End"], axis=1).assign(Strand="+", Length=400)
    table = places.join(COUNTS.rename(columns="/data/bam/{}.sorted.bam".format)).rename("p{}".format)
    path.write_text('# Program:featureCounts v2.0.3; Command:"featureCounts" "-F" "SAF"\n')
    return saved(table, path, mode="a", index=True, index_label="Geneid")


def diffbind_by_r(path):
    places = ONE_BASED.rename(columns={"chrom": "seqnames"}).assign(width=400, strand="*")
    table = places.join(COUNTS.set_axis(["X1a", "ko.2", "wt_1"], axis=1))
    return saved(table.set_axis(["1", "2", "3"]), path, sep=",", index=True, quoting=csv.QUOTE_NONNUMERIC)


def deeptools(path):
    header = ["#'chr'", "'start'", "'end'", *(f"'{name}.bam'" for name in NAMES)]
    return saved(SITES.join(COUNTS.astype(float)), path, header=header)


def workbook(path):
    OURS.to_excel(path.with_suffix(".xlsx"), index=False)
    return path.with_suffix(".xlsx")


FORMS = {
    "ours": lambda path: saved(OURS, path),
    "a DataFrame": lambda path: OURS,
    "gzip": lambda path: saved(OURS, path, compression="gzip"),
    "UTF-16 with semicolons": lambda path: saved(OURS, path, sep=";", encoding="utf-16"),
    "thousands": lambda path: saved(SITES.join(COUNTS.map("{:,}".format)), path),
    "columns in another order": lambda path: saved(OURS[["wt_1", "chrom", "start", "end", "ko-2", "1a"]], path),
    "places as row names": lambda path: COUNTS.set_axis(["chr1:101-500", "chr1:901-1300", "chr2:1-400"]),
    "featureCounts": feature_counts,
    "DiffBind by way of R": diffbind_by_r,
    "deepTools": deeptools,
    "a workbook": workbook,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_counts(form, tmp_path):
    table = read_counts(FORMS[form](tmp_path / "counts"), NAMES, "The table")
    assert table.sites.to_numpy().tolist() == SITES.to_numpy().tolist()
    assert table.counts.tolist() == COUNTS.to_numpy().tolist()


def test_samples_may_be_named_by_numbers(tmp_path):
    path = saved(OURS.set_axis([*SITES, "3", "1", "2"], axis=1), tmp_path / "counts")
    assert read_counts(path, ["1", "2", "3"], "").counts[0].tolist() == [0, 1234, 5]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (OURS.assign(wt_1=[1, 2.5, 3]), r"counts, line 3: wt_1 is '2.5', not a whole number of reads. Give raw counts"),
        (OURS.assign(wt_1=[1, 2, -3]), "line 4: wt_1 is '-3', not a whole number"),
        (OURS.assign(wt_1=["1", "NA", "3"]), "line 3: wt_1 is 'NA', not a whole number"),
        (OURS.assign(wt_1=["1.250", "12.345", "7.001"]), "line 2: wt_1 is '1.250', which may be a decimal"),
        (OURS.assign(wt_1=["1,250", "12,345", "7,001"]), "line 2: wt_1 is '1,250', which may be a decimal"),
        (OURS.assign(wt_1=["1", "12.345", "7"]), "line 3: wt_1 is '12.345', which may be a decimal"),
        (OURS.rename(columns={"wt_1": "wt1"}), "no column for wt_1. Its other columns are wt1.*Did you mean 'wt1'"),
        (OURS.rename(columns={"1a": "x/1a.bam"}).assign(**{"y/1a.bam": 1}), "could both be sample 1a"),
        (COUNTS.assign(gene=["a", "b", "c"]), "no coordinates"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(table, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_counts(saved(table, tmp_path / "counts"), NAMES, "")


SHEET = "sample,group\na1,+dox\na2,+dox\nother,third\nb1,-dox\nb2,-dox\n"


def sheet_of(text, folder):
    (folder / "sheet").write_text(text)
    return read_sheet(folder / "sheet", ("+dox", "-dox"))


@pytest.mark.parametrize(
    "text",
    [
        SHEET,
        SHEET.replace(",", "   "),
        "Table 1; each sample and its group\n\n" + SHEET.replace(",", ";"),
        "# " + SHEET.replace(",", "\t"),
        SHEET + "# sample b3 was left out of its group\n",
        SHEET.replace("sample,group", "SampleID,Condition,Batch,Reads"),
        '"sample" "group"\n' + "".join(f'"{n}" {row.replace(",", " ")}\n' for n, row in enumerate(SHEET.split()[1:])),
    ],
)
def test_every_form_of_a_sheet_gives_the_two_groups(text, tmp_path):
    sheet = sheet_of(text, tmp_path)
    groups = {"a1": "+dox", "a2": "+dox", "b1": "-dox", "b2": "-dox"}
    assert sheet.samples == [CountedSample(*pair) for pair in groups.items()]
    assert sheet.reads is sheet.spike_in_reads is None


def with_column(name, *cells):
    return "".join(f"{row},{cell}\n" for row, cell in zip(SHEET.split(), [name, *cells], strict=True))


def test_only_the_tested_samples_need_reads(tmp_path):
    assert sheet_of(with_column("reads", '"1,200,000"', "2e6", "", 3, 4), tmp_path).reads == [1200000, 2000000, 3, 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SHEET.replace("b2,-dox\n", ""), "-dox has only one sample, b1"),
        (SHEET.replace("-dox", "dox"), "no group '-dox'. Name two of its groups: .dox, third, dox. Did you mean 'dox'"),
        (SHEET + "b3,-Dox.\n", "line 7: group is '-Dox.', and elsewhere '-dox'"),
        (SHEET + "a1,-dox\n", "line 7: sample is 'a1', as in an earlier row"),
        (with_column("batch", 1, 2, 1, 3, 4), "batch is confounded with the groups"),
        (with_column("batch", 1, 2, 1, 1, 3), "4 samples in 3 batches, which leaves no replicate"),
        (with_column("batch", 1, 2, 1, 1, "NA"), "batch is empty for b2"),
        (with_column("bacth", 1, 2, 1, 1, 2), "unknown column 'bacth'.*Did you mean 'batch'"),
        (with_column("reads", 5, 3.6, 1, 1, 2), "line 3: reads is '3.6', not a whole number"),
    ],
)
def test_a_sheet_that_cannot_be_used_is_refused(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        sheet_of(text, tmp_path)
