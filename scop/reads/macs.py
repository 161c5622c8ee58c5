"""Running MACS3. It gets filtered reads and every option stated, so that it guesses nothing."""

import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from scop.errors import ScopError
from scop.io.files import staged
from scop.reads.formats import batch
from scop.reads.formats.bam_records import RECORD
from scop.reads.formats.bam_writer import write_bam
from scop.reads.library import REVERSE, Library, Reads, ends, lengths, starts
from scop.records.assays import BROAD_CUTOFF, CUT_SITE_WIDTH, Assay
from scop.records.peaks import Background

_BARE_RECORD = np.dtype([*RECORD.descr, ("name", "u1")])
_PAIR = batch.PAIRED | batch.PROPER | batch.FIRST
_CHUNK = 100_000
_USUAL_BUFFER, _ALL_BUFFERS = 100_000, 20_000_000  # in reads
_WINDOWS = (1_000, 10_000)  # bp: the defaults of --slocal and --llocal
# With too few peaks for its shift model predictd warns, and with peaks that show no shift it fails an assertion.
_NO_MODEL = re.compile(r"Can't find enough pairs of symmetric peaks|AssertionError: No proper d can be found")


def executable() -> str:
    """The MACS3 installed with this package, whether or not its environment is activated."""
    folders = [sysconfig.get_path("scripts"), str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    if found := shutil.which("macs3", path=os.pathsep.join(folders)):
        return found
    raise ScopError(f"MACS3 is not installed. Run: {sys.executable} -m pip install macs3")


def run(arguments: list[str], folder: Path) -> str:
    """Run MACS3 in `folder`, which takes its temporary files too, and return what it printed."""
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
    if done.returncode and not _NO_MODEL.search(done.stdout):
        last_line = done.stdout.strip().rpartition("\n")[2].strip(" .") or "no message"
        raise ScopError(f"MACS3 failed: {last_line}.")
    return done.stdout


def command_line(arguments: list[str]) -> str:
    return shlex.join(["macs3", *arguments])


def write_input(library: Library, spelling: Mapping[str, str], path: Path) -> None:
    """A BAM of only what MACS3 looks at: 5′ ends, or fragments. It reads BAM five times faster than BED."""

    def records(chromosome: int, flag: int, reads: Reads) -> np.ndarray:
        bare = np.zeros(len(reads), dtype=_BARE_RECORD)
        bare["size"], bare["name_length"] = _BARE_RECORD.itemsize - 4, 1
        bare["chromosome"], bare["flag"] = chromosome, flag
        bare["start"] = ends(reads) if flag == batch.ON_REVERSE else starts(reads)
        if library.paired:
            bare["mate_start"], bare["template_length"] = bare["start"], lengths(reads)
        return bare

    def by_flag(reads: Reads) -> dict[int, Reads]:
        if library.paired:
            return {_PAIR: reads}
        reverse = reads & REVERSE > 0  # one strand after the other packs tighter, and is quicker to unpack
        return {0: reads.compress(~reverse), batch.ON_REVERSE: reads.compress(reverse)}

    def chunks() -> Iterator[np.ndarray]:
        yield records(
            -1, _PAIR if library.paired else 0, np.zeros(10, dtype=np.int64)
        )  # unplaced and ignored, but it fails on under ten
        for chromosome, reads in enumerate(library.reads.values()):
            for flag, part in by_flag(reads).items():
                yield from (records(chromosome, flag, part[at : at + _CHUNK]) for at in range(0, len(part), _CHUNK))

    write_bam(path, {spelling[name]: size for name, size in library.sizes.items()}, chunks())


def predict_fragment_length(reads: str, library: Library, genome_size: str, folder: Path) -> tuple[int | None, str]:
    """What the shift model makes of a single-end library, which is in the file `reads`; and the command."""
    arguments = ["predictd", "-i", reads, "-f", "BAM", "-g", genome_size, "-s", str(library.read_length)]
    arguments += buffer_arguments(len(library.reads))
    printed = run(arguments, folder)
    found = re.search(r"predicted fragment length is (\d+)", printed)
    if not (found or _NO_MODEL.search(printed)):
        raise ScopError("MACS3 gave neither a fragment length nor a reason for having none. Its output is in the log.")
    return int(found[1]) if found else None, command_line(arguments)


def genome_size_in_bp(genome_size: str) -> float:
    from MACS3.Utilities.Constants import EFFECTIVEGS

    return float(EFFECTIVEGS.get(genome_size, genome_size))


def buffer_arguments(chromosomes: int) -> list[str]:
    """MACS3 sets a buffer aside for each chromosome: gigabytes in all, for a genome in thousands of contigs."""
    size = max(_ALL_BUFFERS // chromosomes, 100)
    return ["--buffer-size", str(size)] if size < _USUAL_BUFFER else []


def background_windows(fragment_length: float) -> list[int]:
    """The small and the large window in which the control is counted. MACS3 allows none shorter than a fragment."""
    return [max(window, math.ceil(fragment_length)) for window in _WINDOWS]


def copy_peaks(called: Path, path: Path, sizes: Mapping[str, int]) -> int:
    """Save MACS3's peaks as sound narrowPeak, and return their number."""
    # MACS3 adds two positions in 32 bits, so a summit past 1.07 Gb falls short by 2³¹.
    text = re.sub(r"\t(-\d{9,})\n", lambda summit: f"\t{int(summit[1]) + 2**31}\n", called.read_text("utf-8"))
    if called.suffix == ".broadPeak":
        text = text.replace("\n", "\t-1\n")  # narrowPeak's way to say that there is no summit
    rows = list(_within_chromosomes(text.splitlines(), sizes))
    with staged(path) as partial:
        partial.write_text("".join(f"{row}\n" for row in rows), "utf-8")
    return len(rows)


def _within_chromosomes(rows: list[str], sizes: Mapping[str, int]) -> Iterator[str]:
    """The rows, cut at their chromosomes' ends. MACS3 knows those only from the last of its input files."""
    for row in rows:
        chromosome, start, end, rest = row.split("\t", 3)
        size = sizes.get(chromosome)
        if size is None or int(end) <= size:
            yield row
        elif int(start) < size:
            scores, summit = rest.rsplit("\t", 1)
            yield f"{chromosome}\t{start}\t{size}\t{scores}\t{min(int(summit), size - int(start) - 1)}"


class CallSettings(NamedTuple):
    genome_size: str
    cutoff: dict[str, float]  # one level, under pvalue or qvalue
    assay: Assay
    background: Background
    read_length: int | None  # None for pairs
    fragment_length: float  # to which single reads are extended. For pairs, no less than any file's mean


def callpeak_arguments(treatments: list[str], controls: list[str], name: str, settings: CallSettings) -> list[str]:
    arguments = ["callpeak", "-t", *treatments]
    if controls:
        arguments += ["-c", *controls]
    if settings.read_length:
        arguments += ["-f", "BAM", "-s", str(settings.read_length), "--nomodel"]
        arguments += ["--extsize", str(settings.fragment_length)]
    else:
        arguments += ["-f", "BAMPE"]
    if settings.fragment_length > min(_WINDOWS):
        small, large = background_windows(settings.fragment_length)
        arguments += ["--slocal", str(small), "--llocal", str(large)]
    if settings.background == "genome":
        arguments.append("--nolambda")
    ((measure, level),) = settings.cutoff.items()
    if settings.assay.broad:
        arguments += ["--broad", "--broad-cutoff", str(max(BROAD_CUTOFF, level))]
    if settings.assay.cut_sites:
        arguments += ["--shift", str(-CUT_SITE_WIDTH // 2), "--call-summits"]
    # Duplicates were dealt with in each library; equal reads from two libraries are two molecules.
    return [*arguments, "-g", settings.genome_size, f"-{measure[0]}", str(level), "--keep-dup", "all", "-n", name]
