"""The step that calls peaks."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from scop.errors import ScopError
from scop.jobs.pool import Pool
from scop.jobs.store import LAYOUTS, StoredReads, scratch_folder
from scop.reads import macs, shortfall
from scop.records.peaks import PeakCall
from scop.results.stored import write_record


def call_peaks(
    treatment: list[Path],
    genome_size: str,
    peaks: Path,
    record: Path,
    control: Sequence[Path] = (),
    qvalue: float = 0.01,
    pvalue: float | None = None,
    fragment_length: int | None = None,
    background: str = "local",
    half: int | None = None,
    seed: int = 0,
) -> None:
    """Run MACS3 on the filtered reads of these records, or on a seeded half of the treatment's."""
    pool = Pool(treatment, control, fragment_length)
    chips, inputs, samples, spelling, notices = pool.chips, pool.inputs, pool.samples, pool.spelling, pool.notices
    read_length = round(mean(chip.record.read_length for chip in chips))
    cutoff = {"pvalue": pvalue} if pvalue else {"qvalue": qvalue}
    name = f"{peaks.parent.name}_{peaks.stem}" if half else peaks.stem

    with scratch_folder() as scratch:
        folder = Path(scratch)
        chip_files = [
            _half(chip, folder, pool, half, seed) if half else chip.link_for_macs(folder, pool.used_as, spelling)
            for chip in chips
        ]
        input_files = [stored.link_for_macs(folder, pool.used_as, spelling) for stored in inputs]
        single_end = None if pool.used_as == "pairs" else (read_length, pool.fragment.length)
        arguments = macs.callpeak_arguments(
            list(filter(None, chip_files)), input_files, name, genome_size, cutoff, single_end, pool.assay
        )
        arguments += macs.buffer_arguments(len({spelling[name] for sample in samples for name in sample.chromosomes}))
        called = folder / f"{name}_peaks.{'broad' if pool.assay.broad else 'narrow'}Peak"
        try:
            macs.run(arguments, folder) if any(chip_files) else called.touch()
        except ScopError as error:
            raise ScopError(f"Calling peaks for {', '.join(chip.name for chip in chips)}: {error}") from None
        count = macs.copy_peaks(called, peaks)

    if not half:  # the call on all of the reads speaks for its halves
        treated, controls = samples[: len(chips)], samples[len(chips) :]
        notices += filter(None, [shortfall.shallow_control(treated, controls)])
        if count < shortfall.FEW_PEAKS:
            notices.append(shortfall.few_peaks(count, treated, controls, chips[0].library(), genome_size))

    call = PeakCall(
        command=macs.command_line(arguments),
        macs3=version("macs3"),
        cutoff=cutoff,
        paired=all(sample.paired for sample in samples),
        fragment=pool.fragment,
        half=half,
        treatments=[chip.name for chip in chips],
        controls=[stored.name for stored in inputs],
        filters=samples[0].filters,
        reads_left_after={sample.sample: sample.left_after for sample in samples},
        sources=[source.origin for source in pool.sources],
        notices=notices + [notice for source in pool.sources for notice in source.notices],
    )
    write_record(record, call)


def _half(chip: StoredReads, folder: Path, pool: Pool, which: int, seed: int) -> str | None:
    half, name = chip.library().half(which, seed), f"{chip.name}+half{which}.bam"
    macs.write_input(LAYOUTS[pool.used_as](half), pool.spelling, folder / name)
    return name if len(half) else None
