"""Small BAMs written by pysam, apart from our own writer."""

import pysam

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


def write_bam(path, reads, sizes=SIZES):
    """Unsorted and without an index."""
    with pysam.AlignmentFile(path, "wb", reference_names=list(sizes), reference_lengths=list(sizes.values())) as file:
        for number, fields in enumerate(reads):
            record = pysam.AlignedSegment(file.header)
            record.query_name = f"read{number}"
            for name, value in fields.items():
                setattr(record, name, value)
            file.write(record)
    return path
