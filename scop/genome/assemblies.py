"""Telling when files belong to different genomes, by their headers, their assemblies' names and their positions."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from scop.errors import InputError
from scop.genome.chromosomes import shared_names
from scop.genome.known import LENGTHS, OTHER_NAMES
from scop.genome.organelles import organelles
from scop.records.sources import SourceRecord

type Clash = tuple[SourceRecord, str, SourceRecord, str]  # two files, each with what shows its assembly


def require_one_assembly(sources: Iterable[SourceRecord], cure: str = "Use files of one assembly.") -> None:
    files = list({source.source: source for source in sources}.values())
    for clashes in (_lengths_differ, _names_differ, _past_the_end):
        for first, first_sign, second, second_sign in clashes(files):
            raise InputError(
                f"{first.source} ({first_sign}) and {second.source} ({second_sign}) are on different "
                f"genome assemblies, so they can't be used together. {cure}"
            )


def assembly_named_in(file_name: str) -> str | None:
    """The assembly in a name such as hg19-blacklist.v2.bed. A file that was lifted over may name the one it left."""
    words = re.findall(rf"(?<![a-z0-9])({'|'.join([*LENGTHS, *OTHER_NAMES])})(?!\d)", file_name.lower())
    lifted = re.search(r"lift|\d[_.-]?(to|2)[_.-]?[a-z]{2,4}\d", file_name.lower())
    return words[0] if len(set(map(_usual_name, words))) == 1 and not lifted else None


def known_assembly(sources: Iterable[SourceRecord]) -> str | None:
    """UCSC's name for the files' assembly, where they point to just one."""
    names = {name for source in sources for name in _assemblies(source)} & LENGTHS.keys()
    return names.pop() if len(names) == 1 else None


def _usual_name(assembly: str) -> str:
    name = assembly.lower().removesuffix("-minimal")
    return OTHER_NAMES.get(name, name)


def _nuclear(by_chromosome: dict[str, int]) -> dict[str, int]:
    """Without the organelles, since hg19 and GRCh37 differ only in the mitochondrion."""
    left_out = organelles(by_chromosome)
    return {name: value for name, value in by_chromosome.items() if name not in left_out}


def _lengths_differ(files: list[SourceRecord]) -> Iterator[Clash]:
    spelling = shared_names(file.chromosome_lengths for file in files)
    seen: dict[str, tuple[SourceRecord, str, int]] = {}
    for file in files:
        for name, length in _nuclear(file.chromosome_lengths).items():
            first, first_name, first_length = seen.setdefault(spelling[name], (file, name, length))
            if first_length != length:
                yield first, f"{first_name} of {first_length:,} bp", file, f"{name} of {length:,} bp"


def _assemblies(file: SourceRecord) -> dict[str, str]:
    """The assemblies that the file is known to be on, each in words. With a spike-in, a header holds two."""
    lengths = set(file.chromosome_lengths.values())
    found = {name: f"{name}, by its header" for name, known in LENGTHS.items() if lengths & set(known.values())}
    return found or ({_usual_name(file.assembly): file.assembly} if file.assembly else {})


def _names_differ(files: list[SourceRecord]) -> Iterator[Clash]:
    named = [(file, assemblies) for file in files if (assemblies := _assemblies(file))]
    for (first, ours), (second, theirs) in combinations(named, 2):
        if ours.keys().isdisjoint(theirs):
            yield first, "; ".join(ours.values()), second, "; ".join(theirs.values())


def _past_the_end(files: list[SourceRecord]) -> Iterator[Clash]:
    for file, other in product([file for file in files if file.last_starts], files):
        named = {} if file.assembly else LENGTHS.get(_usual_name(other.assembly or ""), {})
        lengths = _nuclear(other.chromosome_lengths or named)
        spelling = shared_names([file.last_starts, lengths])
        ends = {spelling[name]: length for name, length in lengths.items()}
        for name, start in file.last_starts.items():
            if start >= (end := ends.get(spelling[name], start + 1)):
                yield file, f"which reaches {name}:{start:,}", other, f"where {name} ends at {end:,}"
