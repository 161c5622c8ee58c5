import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import scop
from scop.genome.chromosomes import shared_names
from scop.loci.blacklist import Blacklist

NAMES = ["chr4", "4", "Chr4", "chrX", "X", "x", "chrM", "MT", "M", "2L", "chr2L"]


def test_spellings_meet_across_files():
    assert shared_names([["1", "2", "MT"], ["chr1"]]) == {"chr1": "chr1", "1": "chr1", "2": "chr2", "MT": "chrM"}


def test_a_spike_in_keeps_its_names():
    assert shared_names([["chr1", "chr4", "4", "X"], ["1", "4"]]) == {
        "chr1": "chr1",
        "1": "chr1",
        "chr4": "chr4",
        "4": "4",
        "X": "X",
    }


@given(st.lists(st.sets(st.sampled_from(NAMES)), max_size=3))
def test_two_names_in_one_file_are_never_one(files):
    spelling = shared_names(files)
    assert [len({spelling[name] for name in names}) for names in files] == list(map(len, files))


def test_a_blacklist_tells_the_host_from_the_spike_in():
    def table(names, starts):
        return pd.DataFrame({"chrom": names, "start": starts, "end": [start + 100 for start in starts]})

    peaks = table(["chr4", "4"], [500, 500])
    assert Blacklist(table(["chr4"], [500])).remove_from(peaks)["chrom"].tolist() == ["4"]
    host = table(["chr4", "chr4"], [500, 900])
    assert Blacklist(table(["4", "chr4"], [500, 900])).remove_from(host)["start"].tolist() == [500]


def test_a_spike_in_is_not_paired_with_its_host():
    both = pd.DataFrame({"chrom": ["chr4", "4"], "start": 500, "end": 700, "score": [1.5, 2.5]})
    loci = scop.compare(both, both[:1]).loci
    assert loci.groupby("chrom")["score_2"].count().to_dict() == {"4": 0, "chr4": 1}
