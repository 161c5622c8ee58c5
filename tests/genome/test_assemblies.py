import pysam
import pytest

from scop import InputError
from scop.genome.assemblies import assembly_named_in, require_one_assembly
from scop.genome.known import LENGTHS
from scop.records.sources import SourceRecord

HG19, HG38 = {"chr1": 249_250_621, "chrM": 16_571}, {"chr1": 248_956_422}


def check(first, second):
    require_one_assembly([SourceRecord(source="a", md5="", **first), SourceRecord(source="b", md5="", **second)])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"assembly": "hg19"}, {"assembly": "GRCh38"}),
        ({"assembly": "hg19"}, {"chromosome_lengths": HG38}),
        ({"chromosome_lengths": HG19}, {"chromosome_lengths": {"1": 248_956_422}}),
        ({"chromosome_lengths": HG19}, {"chromosome_lengths": {"chr19": 58_617_616}}),
        ({"last_starts": {"1": 249_000_000}}, {"chromosome_lengths": HG38}),
        ({"last_starts": {"chr1": 249_000_000}}, {"assembly": "GRCh38"}),
    ],
)
def test_files_of_different_assemblies_are_refused(first, second):
    with pytest.raises(InputError, match=r"a \(.*\) and b \(.*\) are on different genome assemblies"):
        check(first, second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"assembly": "hg19"}, {"assembly": "GRCh37"}),
        ({"assembly": "GRCh38-minimal"}, {"chromosome_lengths": HG38 | {"2L": 23_513_712}}),
        ({"assembly": "hg19"}, {"chromosome_lengths": {"chr1": 5000}}),
        ({"chromosome_lengths": HG19}, {"chromosome_lengths": {"1": 249_250_621, "MT": 16_569}}),
        ({"chromosome_lengths": {"chr4": 9000, "4": 5000}}, {"chromosome_lengths": {"4": 5000, "chr4": 9000}}),
        ({"last_starts": {"chr4": 8000}}, {"chromosome_lengths": {"chr4": 9000, "4": 5000}}),
    ],
)
def test_files_that_may_be_of_one_assembly_pass(first, second):
    assert check(first, second) is None


@pytest.mark.parametrize(
    ("name", "assembly"),
    [
        ("hg19-blacklist.v2.bed.gz", "hg19"),
        ("GRCh38_unified_blacklist.bed", "grch38"),
        ("hg19ToHg38.bed", None),
        ("mm10_lifted.bed", None),
        ("prdm6.bed", None),
    ],
)
def test_a_file_name_may_give_the_assembly(name, assembly):
    assert assembly_named_in(name) == assembly


@pytest.mark.parametrize(("path", "assembly"), [("cebpb-reads/rep1.bam", "hg38"), ("k27me3-reads/rep1.bam", "mm10")])
def test_the_known_lengths_are_those_of_real_headers(data, path, assembly):
    with pysam.AlignmentFile(data / path) as file:
        lengths = dict(zip(file.references, file.lengths, strict=True))
    shared = lengths.keys() & LENGTHS[assembly].keys()
    assert shared
    assert all(lengths[name] == LENGTHS[assembly][name] for name in shared)
