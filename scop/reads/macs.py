"""Running MACS3. It gets filtered reads and every option stated, so that it guesses nothing."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from scop.errors import ScopError
from scop.io.files import staged
from scop.reads.formats import batch
from scop.reads.formats.bam_records import RECORD
from scop.reads.formats.bam_writer import write_bam
from scop.reads.library import REVERSE, Library, Reads, lengths, starts
from scop.records.assays import BROAD_CUTOFF, CUT_SITE_WIDTH, Assay

_BARE_RECORD = np.dtype([*RECORD.descr, ("name", "u1")])
_CHUNK = 100_000
_USUAL_BUFFER, _ALL_BUFFERS = 100_000, 20_000_000  # in reads


def executable() -> str:
    """The MACS3 installed with this package, whether or not its environment is activated."""
    folders = [sysconfig.get_path("scripts"), str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    if found := shutil.which("macs3", path=os.pathsep.join(folders)):
        return found
    raise ScopError(f"MACS3 is not installed. Run: {sys.executable} -m pip install macs3")


def run(arguments: list[str], folder: Path, check: bool = True) -> str:
    """Run in `folder`, which takes its temporary files too, and return what it printed."""
    done = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("macs_uncached.py")), executable(), *arguments],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder.absolute())},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    print(command_line(arguments), done.stdout, sep="\n", file=sys.stderr)
    if done.returncode < 0:
        raise ScopError(f"MACS3 was killed (signal {-done.returncode}), most likely for want of memory or disk.")
    if done.returncode and check:
        raise ScopError(f"MACS3 failed: {(done.stdout.strip().splitlines() or ['no message'])[-1].strip()}")
    return done.stdout


def command_line(arguments: list[str]) -> str:
    return shlex.join(["macs3", *arguments])


def write_input(library: Library, spelling: Mapping[str, str], path: Path) -> None:
    """A BAM of only what MACS3 looks at: 5′ ends, or fragments. It reads BAM five times faster than BED."""

    def records(chromosome: int, reads: Reads) -> np.ndarray:
        bare = np.zeros(len(reads), dtype=_BARE_RECORD)
        bare["size"], bare["name_length"], bare["chromosome"] = _BARE_RECORD.itemsize - 4, 1, chromosome
        if library.paired:
            bare["flag"], bare["template_length"] = batch.PAIRED | batch.PROPER | batch.FIRST, lengths(reads)
            bare["start"] = bare["mate_start"] = starts(reads)
        else:
            reverse = reads & REVERSE > 0
            bare["flag"], bare["start"] = reverse * batch.ON_REVERSE, starts(reads) + reverse * lengths(reads)
        return bare

    def chunks() -> Iterator[np.ndarray]:
        yield records(-1, np.zeros(10, dtype=np.int64))  # unplaced and ignored, but it fails on under ten
        for chromosome, reads in enumerate(library.reads.values()):
            yield from (records(chromosome, reads[at : at + _CHUNK]) for at in range(0, len(reads), _CHUNK))

    write_bam(path, {spelling[name]: size for name, size in library.sizes.items()}, chunks())


def predict_fragment_length(reads: str, library: Library, genome_size: str, folder: Path) -> tuple[int | None, str]:
    """What the shift model makes of a single-end library, which is in the file `reads`; and the command."""
    arguments = ["predictd", "-i", reads, "-f", "BAM", "-g", genome_size, "-s", str(library.read_length)]
    arguments += buffer_arguments(len(library.reads))
    found = re.search(r"predicted fragment length is (\d+)", run(arguments, folder, check=False))
    return int(found[1]) if found else None, command_line(arguments)


def genome_size_in_bp(genome_size: str) -> float:
    from MACS3.Utilities.Constants import EFFECTIVEGS

    return float(EFFECTIVEGS.get(genome_size, genome_size))


def buffer_arguments(chromosomes: int) -> list[str]:
    """MACS3 sets a buffer aside for each chromosome: gigabytes in all, for a genome in thousands of contigs."""
    size = max(_ALL_BUFFERS // chromosomes, 100)
    return ["--buffer-size", str(size)] if size < _USUAL_BUFFER else []


def copy_peaks(called: Path, path: Path) -> int:
    """Returns their number. MACS3 adds two positions in 32 bits, so a summit past 1.07 Gb falls short by 2³¹."""
    rows = re.sub(rb"\t(-\d{9,})\n", lambda summit: b"\t%d\n" % (int(summit[1]) + 2**31), called.read_bytes())
    if called.suffix == ".broadPeak":
        rows = rows.replace(b"\n", b"\t-1\n")  # narrowPeak's way to say that there is no summit
    with staged(path) as partial:
        partial.write_bytes(rows)
    return rows.count(b"\n")


def callpeak_arguments(
    treatments: list[str],
    controls: list[str],
    name: str,
    genome_size: str,
    cutoff: dict[str, float],
    single_end: tuple[int, int] | None,
    assay: Assay,
) -> list[str]:
    """`single_end` is the read length and the fragment length, or None for pairs."""
    arguments = ["callpeak", "-t", *treatments, *(["-c", *controls] if controls else [])]
    if single_end:
        arguments += ["-f", "BAM", "-s", str(single_end[0]), "--nomodel", "--extsize", str(single_end[1])]
    else:
        arguments += ["-f", "BAMPE"]
    ((measure, level),) = cutoff.items()
    if assay.broad:
        arguments += ["--broad", "--broad-cutoff", str(max(BROAD_CUTOFF, level))]
    if assay.cut_sites:
        arguments += ["--shift", str(-CUT_SITE_WIDTH // 2), "--call-summits"]
    # Duplicates were dealt with in each library; equal reads from two libraries are two molecules.
    return [*arguments, "-g", genome_size, f"-{measure[0]}", str(level), "--keep-dup", "all", "-n", name]
