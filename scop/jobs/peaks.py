"""The step that calls peaks."""

import shutil
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import mean
from typing import Any

from scop.errors import InputError, ScopError
from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import common_names, identity
from scop.io.files import staged, write_json
from scop.jobs.store import StoredReads, scratch_folder
from scop.reads import macs
from scop.study import layout


def call_peaks(
    key: str,
    treatments: list[str],
    controls: list[str],
    half: list[int] | None,
    genome_size: str,
    cutoff: dict[str, float],
    fragment_length: int | str,
) -> None:
    """`half` is the number of the pseudoreplicate and the seed."""
    chips, inputs = list(map(StoredReads.of, treatments)), list(map(StoredReads.of, controls))
    records = [stored.record for stored in chips + inputs]
    require_one_assembly(source for record in records for source in record["sources"])
    warnings = list(_about_chromosomes(chips, inputs))
    spelling = common_names(name for record in records for name in record["chromosomes"])
    # With pairs against single-end reads, MACS3 finds no peaks and gives no error.
    paired = all(record["paired"] for record in records)
    fragment = _fragment(chips, "auto" if paired else fragment_length)
    if not paired and (pairs := [record["sample"] for record in records if record["paired"]]):
        warnings.append(f"Layouts are mixed, so the paired-end reads of {', '.join(pairs)} were used as single-end.")
    read_length = round(mean(chip.record["read_length"] for chip in chips))

    with scratch_folder() as name:
        folder = Path(name)
        chip_files = [
            _half(chip, folder, paired, spelling, *half) if half else chip.link_for_macs(folder, paired, spelling)
            for chip in chips
        ]
        input_files = [stored.link_for_macs(folder, paired, spelling) for stored in inputs]
        call = "_".join(part for part in key.split("/")[-2:] if part not in ("samples", "pooled")) or "peaks"
        single_end = None if paired else (read_length, fragment["length"])
        arguments = macs.callpeak_arguments(
            list(filter(None, chip_files)), input_files, call, genome_size, cutoff, single_end
        )
        called = folder / f"{call}_peaks.narrowPeak"
        try:
            macs.run(arguments, folder) if any(chip_files) else called.touch()
        except ScopError as error:
            raise ScopError(
                f"Calling peaks for {', '.join(treatments)}: {error} See logs/call_peaks/{key}.log."
            ) from None
        with staged(Path(layout.peaks(key))) as partial:
            shutil.copyfile(called, partial)

    record = {
        "command": macs.command_line(arguments),
        "macs3": version("macs3"),
        "cutoff": cutoff,
        "paired": paired,
        "fragment": fragment,
        "half": half and half[0],
        "treatments": treatments,
        "controls": controls,
        "filters": records[0]["filters"],
        "reads_left_after": {record["sample"]: record["left_after"] for record in records},
        "sources": [{k: source[k] for k in ("source", "md5")} for record in records for source in record["sources"]],
        "warnings": warnings + [w for record in records for source in record["sources"] for w in source["warnings"]],
    }
    write_json(Path(layout.call_record(key)), record)


def _half(chip: StoredReads, folder: Path, paired: bool, spelling: dict[str, str], which: int, seed: int) -> str | None:
    half, name = chip.library().half(which, seed), f"{chip.name}+half{which}.bam"
    macs.write_input(half if paired else half.single_ended(), spelling, folder / name)
    return name if len(half) else None


def _fragment(chips: list[StoredReads], setting: int | str) -> dict[str, Any]:
    if setting != "auto":
        return {"length": setting, "origin": "config"}
    fragments = [chip.record["fragment"] for chip in chips]
    origin = fragments[0]["origin"] if len(chips) == 1 else "mean of the samples"
    return {"length": round(mean(fragment["length"] for fragment in fragments)), "origin": origin}


def _about_chromosomes(chips: list[StoredReads], inputs: list[StoredReads]) -> Iterator[str]:
    covered = {stored.name: set(map(identity, stored.record["chromosomes"])) for stored in inputs}
    for chip in chips if inputs else ():
        counts = chip.record["chromosomes"]
        for stored in inputs:
            if covered[stored.name].isdisjoint(map(identity, counts)):
                theirs, ours = (", ".join(list(s.record["chromosomes"])[:3]) for s in (stored, chip))
                raise InputError(
                    f"Sample {chip.name} ({ours}) shares no chromosome with its control {stored.name} ({theirs}). "
                    "Check that both were aligned to one genome, under the same chromosome names."
                )
        lacking = [name for name in counts if not any(identity(name) in names for names in covered.values())]
        if (share := sum(counts[name] for name in lacking) / sum(counts.values())) > 0.001:
            yield (
                f"{share:.1%} of the reads of {chip.name} lie on chromosomes that its control lacks "
                f"({', '.join(lacking[:5])}). MACS3 calls no peaks there."
            )
