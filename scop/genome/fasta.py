"""A reference genome's chromosomes."""

from pathlib import Path

from scop.errors import InputError


def chromosome_lengths(fasta: Path) -> dict[str, int]:
    """The lengths, from the index if there is one. We make no index, as we write nothing beside a user's files."""
    import pysam

    try:
        if (index := Path(f"{fasta}.fai")).is_file():
            return {row[0]: int(row[1]) for row in map(str.split, index.read_text().splitlines()) if row}
        with pysam.FastxFile(str(fasta.absolute())) as file:
            lengths = {str(entry.name): len(entry.sequence or "") for entry in file}
    except (ValueError, IndexError):
        lengths = {}
    if not lengths:
        raise InputError(f"{fasta} is not FASTA, or its .fai is damaged. Correct reads: reference, or leave it out.")
    return lengths
