"""Tracks against ENCODE's own, against MACS3's commands, and as a second library reads them."""

import os
import sys
from dataclasses import replace
from importlib import import_module

import numpy as np
import pybigtools
import pytest
from scipy import stats

from scop.errors import InputError
from scop.genome.sizes import listed_sizes, read_sizes
from scop.io.bigwig import MOST_CHROMOSOMES, Runs, write_bigwig
from scop.reads.library import ends
from scop.reads.tracks import pileup as piling
from scop.reads.tracks import writing
from scop.reads.tracks.pileup import Pileup, Stretch
from scop.reads.tracks.writing import fold, pvalue, write_track
from tests.reads.libraries import SIZE, as_text, from_tagalign, library
from tests.support import BIN, process, read_bed


def bases(path, chromosome="chr1"):
    with pybigtools.open(str(path)) as file:
        return file.values(chromosome, fillna=None)


def written(folder, pileup, kind=fold, sizes=None):
    write_track(folder / "track.bigWig", kind, pileup, pileup.chips[0].sizes if sizes is None else sizes)
    return folder / "track.bigWig"


@pytest.mark.parametrize("kind", [fold, pvalue])
def test_encodes_reference_tracks(data, tmp_path, kind):
    folder = data / "encode-references"
    chip, control = (from_tagalign(folder / f"{name}.tagAlign.gz") for name in ("chip", "chip_control"))
    ours = bases(
        written(tmp_path, Pileup([chip], [control], 2.7e9, 95), kind, read_sizes(folder / "chrom.sizes")), "chr19"
    )
    theirs = bases(folder / f"chip.{kind.__name__}.bigWig", "chr19")
    signal = theirs > 0
    assert np.isclose(ours[signal], theirs[signal], rtol=0.01).mean() > 0.9999
    assert not ours[theirs == 0].any()


@pytest.mark.parametrize(
    ("paired", "control_reads", "centred", "background", "length"),
    [
        (False, 9000, False, "local", 181),
        (False, 2000, False, "local", 181),
        (False, 0, False, "local", 181),
        (True, 5000, False, "local", 181),
        (True, 0, False, "local", 181),
        (False, 0, True, "local", 150),
        (False, 2000, False, "genome", 181),
        (True, 0, False, "genome", 181),
        (False, 9000, False, "local", 1200),
    ],
)
def test_fold_is_that_of_macs3(tmp_path, monkeypatch, paired, control_reads, centred, background, length):
    monkeypatch.setattr(piling, "_AT_ONCE", 700)
    chips = [library(seed, paired=paired) for seed in (1, 2)[paired:]]  # of pooled pairs, it takes one file's length
    controls = [library(3, control_reads, 0.02, paired)] if control_reads else []
    command = ["callpeak", "-B", "-n", "x", "-g", SIZE, "--keep-dup", "all", "-f", "BEDPE" if paired else "BED"]
    command += ["-t", *(as_text(chip, tmp_path / f"chip{n}.bed") for n, chip in enumerate(chips))]
    command += ["-c", as_text(controls[0], tmp_path / "control.bed")] if controls else []
    command += [] if paired else ["--nomodel", "--extsize", length, "--shift", -75 if centred else 0]
    command += ["--nolambda"] if background == "genome" else ["--slocal", max(length, 1000)]
    process(BIN / "macs3", *command, cwd=tmp_path)
    depth, expected = (read_bed(tmp_path / f"x_{name}.bdg") for name in ("treat_pileup", "control_lambda"))
    theirs = np.repeat(depth[3], depth[2] - depth[1]).to_numpy() / np.repeat(expected[3], expected[2] - expected[1])

    ours = bases(written(tmp_path, Pileup(chips, controls, SIZE, length, centred, background)))
    assert len(ours) == SIZE
    assert theirs.max() > 3
    np.testing.assert_allclose(ours[: len(theirs)], theirs[:SIZE], rtol=1e-3)


def test_p_values_stay_finite_and_right_far_into_the_tail():
    depth, expected = np.array([0, 3, 40, 400, 5000, 2], "i4"), np.array([0.5, 1.2, 2, 3, 20, 900], "f4")
    tails = [
        np.logaddexp.reduce(stats.poisson.logpmf(k + 1 + np.arange(3000), float(m)))
        for k, m in zip(depth, expected, strict=True)
    ]
    found = pvalue(Stretch(np.arange(7), depth, expected))
    np.testing.assert_allclose(found, -np.array(tails) / np.log(10), rtol=1e-5, atol=1e-9)


def second_reader():
    return (import_module if os.environ.get("SCOP_REQUIRE_TOOLS") else pytest.importorskip)("pyBigWig")


def test_libbigwig_reads_the_same_values(tmp_path):
    one = library(1)
    names = ["chr2", "chr10", "chrX", *(f"scaffold_{n}" for n in range(300))]
    reads = {name: one.reads["chr1"][:: 1 if name.startswith("chr") else 500] for name in names}
    path = written(tmp_path, Pileup([replace(one, reads=reads, sizes=dict.fromkeys(names, SIZE))], [], 1e6, 180))
    with second_reader().open(str(path)) as file:
        assert file.chroms() == dict.fromkeys(names, SIZE)
        for name in ("chr10", "chrX", "scaffold_299"):
            np.testing.assert_array_equal(file.values(name, 0, SIZE), bases(path, name))
        assert file.stats("chr2", nBins=1)[0] == pytest.approx(bases(path, "chr2").mean(), rel=0.01)  # from the zooms


def test_sizes_come_from_a_header_then_a_file_then_the_last_read(tmp_path):
    reads = library(1).reads["chr1"]
    (listed := tmp_path / "chrom.sizes").write_text("chr1\t5e+05\r\nchr2 450000\r\nchr9 7\r\n")
    sizes = listed_sizes(listed, dict.fromkeys("123", 1000), known={"1": SIZE})
    pileup = Pileup([replace(library(1), reads=dict.fromkeys("123", reads))], [], SIZE, 180)
    with pybigtools.open(str(written(tmp_path, pileup, sizes=sizes))) as file:
        assert file.chroms() == {"1": SIZE, "2": 450_000, "3": ends(reads).max()}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("chr1\t1000\n", "gives chr1 1,000 bp, but a read starts at"),
        ("scaffold\t1000\n", "lists none of the reads' chromosomes"),
        ("chr1\t0\t500000\n", "line 1: column 2 is not a chromosome's length"),
        ("chr1\t500000\nchr1\t600000\n", "line 2: chr1 has a second length"),
        ("chr1\t500 000\n", "line 1: column 2 is not"),
        ("", "lists no chromosome"),
    ],
)
def test_wrong_sizes_are_refused(tmp_path, content, words):
    (tmp_path / "sizes").write_text(content)
    with pytest.raises(InputError, match=words):
        listed_sizes(tmp_path / "sizes", {"chr1": 399_000}, {})


def test_a_failure_while_writing_leaves_no_track(tmp_path):
    def runs(_):
        yield Runs(np.array([0, 5]), np.ones(1))
        raise MemoryError

    with pytest.raises(MemoryError):
        write_bigwig(tmp_path / "a.bigWig", {"chr1": 10}, runs)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("limit", [100, 5000, 200_000])
def test_a_full_disk_is_an_error_and_leaves_no_track(tmp_path, limit):
    program = f"""
import resource, numpy as np, pathlib
from scop.errors import ScopError
from scop.genome.sizes import listed_sizes, read_sizes
from scop.io.bigwig import MOST_CHROMOSOMES, Runs, write_bigwig
resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))
runs = [Runs(np.arange(100_001) * 7, np.random.default_rng(0).random(100_000))]
try:
    write_bigwig(pathlib.Path("a.bigWig"), dict(chr1=700_000), lambda _: runs)
except ScopError as error:
    print(error)
"""
    assert "Can't write a.bigWig" in process(sys.executable, "-Bc", program, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_track_of_too_many_contigs_keeps_the_longest(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(writing, "MOST_CHROMOSOMES", 3)
    sizes = {f"contig{n}": SIZE + n for n in (3, 1, 4, 0, 2)}
    many = replace(library(1), reads=dict.fromkeys(sizes, library(1, 10).reads["chr1"]), sizes=sizes)
    with pybigtools.open(str(written(tmp_path, Pileup([many], [], SIZE, 180)))) as file:
        assert list(file.chroms()) == ["contig2", "contig3", "contig4"]
    assert "only the longest 3 of 5 contigs" in caplog.text


def test_a_bigwig_is_sound_up_to_its_limit_and_refused_past_it(tmp_path):
    def write(contigs):
        sizes = {f"c{n}": 10 for n in range(contigs)}
        write_bigwig(tmp_path / "a.bigWig", sizes, lambda _: [Runs(np.array([0, 10]), np.ones(1))])

    with pytest.raises(InputError, match="65,535"):
        write(MOST_CHROMOSOMES + 1)
    write(MOST_CHROMOSOMES)
    with second_reader().open(str(tmp_path / "a.bigWig")) as file:
        assert (len(file.chroms()), file.values("c65534", 9, 10)) == (65_535, [1])
