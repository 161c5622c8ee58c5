"""What an assay changes between reads and peaks."""

from pathlib import Path

import pytest

from scop.io.files import read_json
from scop.jobs.store import StoredReads
from scop.reads import macs, tn5
from scop.reads.filters.filtering import filter_library
from scop.reads.library import REVERSE, lengths, starts
from scop.records.reads import Filters
from tests.jobs.calling import call
from tests.reads.alignments import pair, write_bam
from tests.reads.libraries import as_text, from_tagalign, library
from tests.support import process


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_broad_mark_gives_the_regions_of_bare_macs3(data):
    folder = data / "k36me3-reads"
    called = call([folder / "H3K36me3.bam"], [folder / "input.bam"], genome_size="2.5e6", assay="broad")
    chip, control = (as_text(StoredReads.of(name).library(), Path(f"{name}.bedpe")) for name in ("H3K36me3", "input"))
    options = "-f BEDPE -g 2.5e6 -q 0.01 --broad --broad-cutoff 0.1 --keep-dup all -n x"
    process(macs.executable(), "callpeak", "-t", chip, "-c", control, *options.split())
    assert called["peaks"] == [[*line.split(), "-1"] for line in Path("x_peaks.broadPeak").read_text().splitlines()]
    assert max(int(end) - int(start) for _, start, end, *_ in called["peaks"]) > 10_000


@pytest.mark.parametrize(("name", "shift"), [("unshifted", True), ("shifted", False)])
def test_atac_pairs_give_encodes_cut_sites(data, name, shift):
    def five_prime_ends(library):
        reads = library.reads["chr19"]
        return sorted(zip(starts(reads) + lengths(reads) * (reads & REVERSE > 0), reads & REVERSE, strict=True))

    folder, filters = data / "encode-references", Filters(duplicates="keep", assay="atac", tn5_shift=shift)
    ours = filter_library("a", [folder / f"atac_{name}.tagAlign.gz"], filters).library
    assert five_prime_ends(tn5.cut_sites(ours)) == five_prime_ends(from_tagalign(folder / "atac_shifted.tagAlign.gz"))


def test_atac_drops_and_counts_the_mitochondrion(tmp_path):
    bam = write_bam(tmp_path / "a.bam", [*pair(100, 300), *pair(100, 300, "chrM")])
    filtered = filter_library("a", [bam], Filters(assay="atac"))
    assert (list(filtered.library.reads), filtered.dropped.excluded) == (["chr1"], 2)


def test_macs3s_estimate_of_the_phantom_peak_is_replaced():
    reads = library(1, 300_000, 0.05, read_length=100, fragment=250, repeats=0.1, size=30_000_000)
    called = call([as_text(reads, Path("chip.tagAlign"))], genome_size="3e7")
    assert called["fragment"] == {"length": pytest.approx(250, abs=20), "origin": "cross-correlation"}
    assert read_json("results/reads/chip.json")["cross_correlation"]["phantom_length"] == pytest.approx(100, abs=10)
    stored = StoredReads.of("chip")
    file = stored.link_for_macs(Path(), "single", {"chr1": "chr1"})
    assert macs.predict_fragment_length(file, stored.library(), "3e7", Path())[0] == pytest.approx(100, abs=10)
