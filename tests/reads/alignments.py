"""Small BAMs written by pysam, apart from our own writer."""

import subprocess

import pysam

from scop.reads.library import REVERSE, lengths, starts
from tests.support import process, tool

SIZES = {"chr1": 1_000_000, "chr2": 500_000, "chrM": 16_571}


def read(start, flag=0, mapq=42, chrom="chr1", cigar="36M", **more):
    return {
        "reference_name": chrom,
        "reference_start": start,
        "flag": flag,
        "mapping_quality": mapq,
        "cigarstring": cigar,
    } | more


def pair(start, end, chrom="chr1", mapqs=(42, 42), flag=2, first_is_left=True):
    left, right = (64, 128) if first_is_left else (128, 64)
    mates = ((start, end - 36, 32 | left, end - start), (end - 36, start, 16 | right, start - end))
    return [
        read(
            at, 1 | flag | bits, mapq, chrom, next_reference_name=chrom, next_reference_start=mate, template_length=span
        )
        for (at, mate, bits, span), mapq in zip(mates, mapqs, strict=True)
    ]


def single_reads(centres, rng, chrom="chr1", fragment=200, **more):
    """A read from one end or the other of a fragment around each centre."""
    ends = ((0, -fragment // 2), (16, fragment // 2 - 36))
    chosen = (ends[side] for side in rng.integers(2, size=len(centres)))
    return [read(int(at) + step, flag, chrom=chrom, **more) for at, (flag, step) in zip(centres, chosen, strict=True)]


def write_bam(path, reads, sizes=SIZES, program=None):
    """Unsorted and without an index."""
    header = {"SQ": [{"SN": name, "LN": size} for name, size in sizes.items()], "PG": [program] if program else []}
    with pysam.AlignmentFile(path, "wb", header=header) as file:
        for number, fields in enumerate(reads):
            record = pysam.AlignedSegment(file.header)
            record.query_name = f"read{number}"
            for name, value in fields.items():
                setattr(record, name, value)
            file.write(record)
    return path


def spans(library):
    return sorted(
        (name, int(start), int(start + length), bool(marks))
        for name, reads in library.reads.items()
        for start, length, marks in zip(starts(reads), lengths(reads), reads & REVERSE, strict=True)
    )


def as_cram(bam, reference=None):
    against = ["-T", str(reference)] if reference else ["--output-fmt-option", "no_ref=1"]
    pysam.view("-C", *against, "-o", str(bam.with_suffix(".cram")), str(bam), catch_stdout=False)
    return bam.with_suffix(".cram")


def as_bedpe(bam):
    """The BAM must have each pair's reads side by side."""
    command = [tool("bedtools"), "bamtobed", "-bedpe", "-mate1", "-i", bam]
    bam.with_suffix(".bedpe").write_bytes(subprocess.run(command, capture_output=True, check=True).stdout)
    return bam.with_suffix(".bedpe")


def as_tagalign(bam):
    """A line for each mapped read, without its name."""
    rows = map(str.split, process(tool("bedtools"), "bamtobed", "-i", bam).splitlines())
    bam.with_suffix(".tagAlign").write_text("".join("\t".join([*row[:3], "N", *row[4:]]) + "\n" for row in rows))
    return bam.with_suffix(".tagAlign")
