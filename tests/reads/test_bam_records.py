"""The walk over a BAM's records finds each one, whatever they hold and however the stream is cut."""

import gzip
import io
import struct
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scop.errors import InputError
from scop.reads.formats import bam_records
from scop.reads.formats.bam import read_alignments
from scop.reads.formats.bam_records import DamagedError, read_records
from scop.reads.formats.bam_writer import write_bam


def record(start, span=36, tags=b"", chromosome=0, bases=0):
    body = struct.pack("<iiBBHHHiiii", chromosome, start, 2, 30, 0, 1, 0, bases, -1, -1, 0)
    body += b"r\0" + struct.pack("<I", span << 4) + tags
    return struct.pack("<i", len(body)) + body


def found(data):
    batches = read_records(io.BytesIO(data), chromosomes=1)
    return [pair for fields, span, _ in batches for pair in zip(fields["start"].tolist(), span.tolist(), strict=True)]


DECOYS = st.integers(1, 30).map(lambda count: record(999_999) * count)  # tags that are themselves sound records
TAGS = st.binary(max_size=80) | DECOYS | st.integers(0, 3000).map(bytes)


@given(st.lists(TAGS, max_size=40), st.sampled_from([7, 100, 1000, 10**6]), st.sampled_from([64, 256]))
def test_every_record_is_found_and_no_other(tags, at_once, stretch):
    data = b"".join(record(start, start + 1, each) for start, each in enumerate(tags))
    with patch.multiple(bam_records, _AT_ONCE=at_once, _STRETCH=stretch, _SEARCHED=60):
        assert found(data) == [(start, start + 1) for start in range(len(tags))]


@pytest.mark.parametrize(
    "spoilt",
    [record(1)[:-1], record(1, chromosome=1), record(1, chromosome=-2), record(1, bases=50), bytes(40), b"\xff" * 40],
    ids=["cut", "chromosome past the header's", "negative chromosome", "bases missing", "zeros", "ones"],
)
@pytest.mark.parametrize("after", [0, 3000])
def test_a_spoilt_record_is_refused(spoilt, after):
    with pytest.raises(DamagedError):
        found(record(0) * 3000 + spoilt + record(2) * after)


def test_a_header_that_names_a_chromosome_twice_is_refused(tmp_path):
    write_bam(path := tmp_path / "a.bam", {"chr1": 900, "chr2": 900}, [np.frombuffer(record(5), np.uint8)])
    path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes()).replace(b"chr2", b"chr1")))
    with pytest.raises(InputError, match="names chr1 twice"):
        list(read_alignments(path))
