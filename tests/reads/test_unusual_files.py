"""Files of reads that are odd but valid, and which pysam reads."""

import gzip

import pysam
import pytest

from scop import InputError
from scop.io.alignments import BAM_END
from scop.reads.filters.filtering import filter_library
from scop.records.reads import Filters
from tests.reads.alignments import read, spans, write_bam


def in_blocks(folder, *parts):
    with pysam.BGZFile(str(folder / "blocks"), "wb") as file:
        for part in parts:
            file.write(part)
            file.flush()
    return (folder / "blocks").read_bytes()


FORMS = {
    "uncompressed": lambda folder, bam: gzip.decompress(bam),
    "opens on an empty block": lambda folder, bam: BAM_END + bam,
    "opens on a block of two bytes": lambda folder, bam: in_blocks(
        folder, gzip.decompress(bam)[:2], gzip.decompress(bam)[2:]
    ),
    "gzipped in one piece": lambda folder, bam: gzip.compress(gzip.decompress(bam)),
    "ends twice": lambda folder, bam: bam + BAM_END,
}


@pytest.mark.parametrize("form", FORMS)
def test_an_unusual_bam_is_read_whole_or_refused_if_cut(tmp_path, form):
    usual = write_bam(tmp_path / "usual.bam", [read(7 * n, n % 2 * 16) for n in range(3000)])
    content, path = FORMS[form](tmp_path, usual.read_bytes()), tmp_path / "unusual.bam"
    path.write_bytes(content)
    ours, expected = (spans(filter_library("a", [each], Filters()).library) for each in (path, usual))
    assert ours == expected
    path.write_bytes(content[:-101])
    with pytest.raises(InputError, match="truncated"):
        filter_library("a", [path], Filters())
