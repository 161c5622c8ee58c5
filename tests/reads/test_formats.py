"""One library as real aligners, samtools and bedtools write it."""

import hashlib
import shutil

import numpy as np
import pysam
import pytest

from scop import InputError
from scop.reads.filters.filtering import filter_library
from scop.records.reads import Dropped, Filters
from tests.reads.alignments import as_bedpe, as_cram, as_tagalign, spans
from tests.support import process, tool

GOOD = [(start, start + 150 + start % 90) for start in range(3000, 40_000, 137)]
ALIGNERS = {
    "bowtie": ("bowtie-build g.fa g", "bowtie -S -M 1 --best -x g -1 1.fq -2 2.fq out.sam"),
    "bowtie2": ("bowtie2-build g.fa g", "bowtie2 -x g -1 1.fq -2 2.fq -S out.sam"),
    "bwa": ("bwa index g.fa", "bwa mem -o out.sam g.fa 1.fq 2.fq"),
}


@pytest.fixture(scope="module", params=ALIGNERS)
def aligned(request, tmp_path_factory):
    """Good pairs, and one bad pair of each kind."""
    folder, rng = tmp_path_factory.mktemp(request.param), np.random.default_rng(0)
    bases, junk = ("".join(rng.choice(list("ACGT"), size)) for size in (50_000, 200))
    genome = bases + bases[1000:2000]

    def plus(start):
        return genome[start : start + 50]

    def minus(end):
        return plus(end - 50)[::-1].translate(str.maketrans("ACGT", "TGCA"))

    pairs = [
        (junk[:50], junk[50:100]),
        *((plus(start), minus(end)) for start, end in GOOD),
        (plus(1100), minus(1300)),  # a repeat
        (plus(5000), minus(30_000)),
        (plus(7000), junk[100:150]),
        (plus(8000), plus(8150)),
        (minus(20_050), plus(20_150)),
    ]
    (folder / "g.fa").write_text(f">chr1\n{genome}\n")
    for mate in (0, 1):
        reads = (f"@r{n}\n{pair[mate]}\n+\n{'I' * 50}\n" for n, pair in enumerate(pairs))
        (folder / f"{mate + 1}.fq").write_text("".join(reads))
    for program, *arguments in map(str.split, ALIGNERS[request.param]):
        process(tool(program), *arguments, cwd=folder)
    pysam.view("-b", "-o", str(folder / "out.bam"), str(folder / "out.sam"), catch_stdout=False)
    return folder


def filtered(path):
    return filter_library("rep1", [path], Filters())


def test_every_format_keeps_the_same_pairs_for_the_same_reasons(aligned):
    bam = aligned / "out.bam"
    paths = [bam, aligned / "out.sam", as_cram(bam, aligned / "g.fa"), as_bedpe(bam), as_tagalign(bam)]
    results = list(map(filtered, paths))
    for result in results:
        assert [span[1:3] for span in spans(result.library)] == GOOD
    by_bowtie = Dropped(unmapped=10, low_mapq=2)  # which reports only the pairs that it finds proper
    by_others = Dropped(unmapped=3, orphan=1, long_pair=2, improper_pair=4, low_mapq=2)
    assert results[0].dropped in (by_bowtie, by_others)
    assert [result.dropped for result in results[:4]] == [results[0].dropped] * 4


def test_orphans_of_samtools_fixmate_are_dropped(aligned, tmp_path):
    lines = (aligned / "out.sam").read_text().splitlines(keepends=True)
    (tmp_path / "cut.sam").write_text("".join(line for line in lines if not line.startswith("r9\t99")))
    pysam.fixmate("-O", "bam", str(tmp_path / "cut.sam"), str(tmp_path / "fixed.bam"))
    assert [span[1:3] for span in spans(filtered(tmp_path / "fixed.bam").library)] == GOOD[:8] + GOOD[9:]


def test_a_cram_is_read_without_a_look_for_its_reference(aligned, tmp_path, monkeypatch):
    """Each local place where htslib would look holds the wrong bases, on which any look would fail."""
    reference = shutil.copy(aligned / "g.fa", tmp_path / "g.fa")
    cram = as_cram(shutil.copy(aligned / "out.bam", tmp_path / "out.bam"), reference)
    bases = reference.read_text().split()[1]
    reference.write_text(f">chr1\n{bases[::-1]}\n")
    (tmp_path / hashlib.md5(bases.encode()).hexdigest()).write_text(bases[::-1])
    for name in ("REF_PATH", "REF_CACHE"):
        monkeypatch.setenv(name, f"{tmp_path}/%s")
    with pytest.raises(pysam.SamtoolsError):
        pysam.view(str(cram))
    assert [span[1:3] for span in spans(filtered(cram).library)] == GOOD


def test_a_cut_cram_or_sam_is_refused(aligned, tmp_path):
    cram, sam = as_cram(aligned / "out.bam", aligned / "g.fa").read_bytes(), (aligned / "out.sam").read_bytes()
    for name, content in {"a.cram": cram[:-38], "a.sam": sam[:-5], "b.sam": sam + b"r\t0\tchr1\n"}.items():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(InputError, match=f"{name}.* is truncated"):
            filtered(tmp_path / name)
