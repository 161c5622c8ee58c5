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
from scop.reads import bam
from scop.reads.bam_writer import write_bam
from scop.reads.library import REVERSE, Library, Reads, lengths, starts

FALLBACK_FRAGMENT_LENGTH = 200
_SHORTEST_FRAGMENT = 50  # below this, the shift model has found the read length
_BARE_RECORD = np.dtype([*bam.RECORD.descr, ("name", "u1")])
_CHUNK = 100_000


def executable() -> str:
    """The MACS3 installed with this package, whether or not its environment is activated."""
    folders = [sysconfig.get_path("scripts"), str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    if found := shutil.which("macs3", path=os.pathsep.join(folders)):
        return found
    raise ScopError(f"MACS3 is not installed. Run: {sys.executable} -m pip install macs3")


def run(arguments: list[str], folder: Path, check: bool = True) -> str:
    """Run in `folder`, which takes its temporary files too, and return what it printed."""
    done = subprocess.run(
        [executable(), *arguments],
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
            bare["flag"], bare["template_length"] = bam.PAIRED | bam.PROPER | bam.FIRST, lengths(reads)
            bare["start"] = bare["mate_start"] = starts(reads)
        else:
            reverse = reads & REVERSE > 0
            bare["flag"], bare["start"] = reverse * bam.ON_REVERSE, starts(reads) + reverse * lengths(reads)
        return bare

    def chunks() -> Iterator[np.ndarray]:
        yield records(-1, np.zeros(10, dtype=np.int64))  # unplaced and ignored, but it fails on under ten
        for chromosome, reads in enumerate(library.reads.values()):
            yield from (records(chromosome, reads[at : at + _CHUNK]) for at in range(0, len(reads), _CHUNK))

    write_bam(path, {spelling[name]: size for name, size in library.sizes.items()}, chunks(), level=0)


def predict_fragment_length(reads: str, read_length: int, genome_size: str, folder: Path) -> dict[str, object]:
    """The fragment length of single-end reads, and its origin."""
    arguments = ["predictd", "-i", reads, "-f", "BAM", "-g", genome_size, "-s", str(read_length)]
    found = re.search(r"predicted fragment length is (\d+)", run(arguments, folder, check=False))
    if found and int(found[1]) >= _SHORTEST_FRAGMENT:
        return {"length": int(found[1]), "origin": "MACS3's shift model", "command": command_line(arguments)}
    return {"length": FALLBACK_FRAGMENT_LENGTH, "origin": "fallback", "command": command_line(arguments)}


def callpeak_arguments(
    treatments: list[str],
    controls: list[str],
    name: str,
    genome_size: str,
    cutoff: dict[str, float],
    single_end: tuple[int, int] | None,
) -> list[str]:
    """`single_end` is the read length and the fragment length, or None for pairs."""
    arguments = ["callpeak", "-t", *treatments, *(["-c", *controls] if controls else [])]
    if single_end:
        arguments += ["-f", "BAM", "-s", str(single_end[0]), "--nomodel", "--extsize", str(single_end[1])]
    else:
        arguments += ["-f", "BAMPE"]
    ((measure, level),) = cutoff.items()
    # Duplicates were dealt with in each library; equal reads from two libraries are two molecules.
    return [*arguments, "-g", genome_size, f"-{measure[0]}", str(level), "--keep-dup", "all", "-n", name]
