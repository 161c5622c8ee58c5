import pytest

from scop.genome.chromosomes import shared_names
from scop.genome.organelles import organelles

NUCLEAR = ["chr1", "I", "2L", "X", "NC_000001.11", "chrC1", "chrUn_KI270302v1", "MTR", "scaffold_001224"]


@pytest.mark.parametrize(
    "names",
    [
        ["chrM"],
        ["MT"],
        ["Mito"],  # Ensembl's yeast
        ["chrmt"],  # SGD
        ["ref|NC_001224|"],  # SGD's FASTA
        ["MtDNA"],  # WormBase
        ["mitochondrion_genome"],  # FlyBase
        ["dmel_mitochondrion_genome"],
        ["mitochondrial"],  # PomBase
        ["NC_012920.1"],
        ["gi|251831106|ref|NC_012920.1|"],
        ["Mt", "Pt"],  # Ensembl Plants
        ["ChrM", "ChrC"],  # TAIR
        ["mitochondria", "chloroplast"],
        ["NC_037304.1", "NC_000932.1"],
    ],
)
def test_organelles_are_known_by_each_databases_names(names):
    assert organelles(NUCLEAR + names) == set(names)


def test_lettered_chromosomes_are_no_organelles():
    assert organelles([*"ABCDEFGHIJKLM", "Mito"]) == {"Mito"}  # Candida glabrata
    assert organelles([*(f"chr{letter}" for letter in "ABCDEF"), "chrM"]) == {"chrM"}


def test_an_organelle_meets_itself_across_files():
    spelling = shared_names([["1", "Mt", "Pt"], ["Chr1", "ChrM", "ChrC"]])
    assert spelling["Mt"] == spelling["ChrM"] != spelling["Pt"] == spelling["ChrC"]
