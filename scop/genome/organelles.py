"""The names that Ensembl, UCSC, RefSeq and the model organisms' databases give to mitochondria and plastids."""

import re
from collections.abc import Iterable

MITOCHONDRION, PLASTID = "m", "c"

# In lower case and without "chr". Accessions are without their version.
_NAMES = {
    MITOCHONDRION: (
        "m mt mito mtdna mitochondrion mitochondria mitochondrial mitochondrion_genome dmel_mitochondrion_genome "
        "pf3d7_mit_v3 pf_m76611 "  # Plasmodium
        "nc_012920 nc_001807 j01415 nc_001643 nc_005943 "  # human, chimpanzee, macaque
        "nc_005089 ay172335 nc_001665 nc_002008 nc_000845 nc_006853 "  # mouse, rat, dog, pig, cow
        "nc_001323 nc_040902 nc_053523 nc_006839 nc_002333 "  # chicken, frog, zebrafish
        "nc_024511 nc_001709 nc_001328 nc_001224 nc_001326 "  # fly, worm, budding and fission yeast
        "nc_037304 nc_001284 nc_011033 nc_007982"  # Arabidopsis, rice, maize
    ),
    PLASTID: (
        "c pt pltd cpdna plastid chloroplast "
        "pf3d7_api_v3 "  # Plasmodium
        "nc_000932 nc_001320 nc_001666"  # Arabidopsis, rice, maize
    ),
}
_KINDS = {name: kind for kind, names in _NAMES.items() for name in names.split()}
_ACCESSION = re.compile(r"(?:.*\|)?([a-z]{1,2}_?\d{5,6})(?:\.\d+)?\|?")  # NC_001224.1, or ref|NC_001224|
_LETTER_BEFORE = {"m": "l", "c": "b"}


def bare_name(name: str) -> str:
    return name.lower().removeprefix("chr")


def organelle_kind(name: str) -> str | None:
    """MITOCHONDRION, PLASTID or None, by this name alone."""
    bare = bare_name(name)
    accession = _ACCESSION.fullmatch(bare)
    return _KINDS.get(accession[1] if accession else bare)


def organelles(names: Iterable[str]) -> set[str]:
    """Those among all of a genome's chromosomes. Some yeasts letter theirs, and then C and M are in the nucleus."""
    bare = {name: bare_name(name) for name in names}
    present = set(bare.values())
    return {name for name in bare if organelle_kind(name) and _LETTER_BEFORE.get(bare[name]) not in present}
