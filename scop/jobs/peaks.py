"""The step that calls peaks."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from MACS3.Utilities.Constants import MACS_VERSION

from scop.errors import ScopError
from scop.io.bigwig import MOST_CHROMOSOMES
from scop.jobs.pool import Pool
from scop.jobs.store import LAYOUTS, scratch_folder
from scop.reads import macs
from scop.reads.checks import shortfall
from scop.reads.checks.genome_size import wrong_genome_size
from scop.records.notices import Notice
from scop.records.peaks import Background, PeakCall
from scop.records.reads import SampleReads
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
    background: Background = "local",
    half: int | None = None,
    seed: int = 0,
    chrom_sizes: str | None = None,
) -> None:
    """Run MACS3 on the filtered reads of these records, or on a seeded half of the treatment's."""
    pool = Pool(treatment, control, fragment_length)
    chips, controls = [stored.record for stored in pool.chips], [stored.record for stored in pool.inputs]
    cutoff = {"pvalue": pvalue} if pvalue else {"qvalue": qvalue}
    name = f"{peaks.parent.name}_{peaks.stem}" if half else peaks.stem

    with scratch_folder() as scratch:
        folder = Path(scratch)
        chip_files = dict(_halves(pool, folder, half, seed) if half else _whole_libraries(pool, folder))
        input_files = [stored.link_for_macs(folder, pool.used_as, pool.spelling) for stored in pool.inputs]
        if pool.used_as == "pairs":
            read_length, length = None, max(chip_files.values(), default=0)
        else:
            read_length, length = round(mean(chip.read_length for chip in chips)), pool.fragment.length
        settings = macs.CallSettings(genome_size, cutoff, pool.assay, background, read_length, length)
        arguments = macs.callpeak_arguments(list(chip_files), input_files, name, settings)
        arguments += macs.buffer_arguments(len(pool.chromosomes(pool.samples)))
        called = folder / f"{name}_peaks.{'broad' if pool.assay.broad else 'narrow'}Peak"
        if chip_files:
            _run(arguments, folder, chips)
        else:
            called.touch()
        count = macs.copy_peaks(called, peaks, pool.known_sizes(chrom_sizes))

    notices, cause = pool.notices, None
    if not half:  # the call on all of the reads speaks for its halves
        inputs = shortfall.CallInputs(chips, controls, macs.genome_size_in_bp(genome_size), background)
        notices += filter(None, [wrong_genome_size(inputs.genome_size, chips), shortfall.shallow_control(inputs)])
        notices += _on_many_contigs(pool, chips)
        if count < shortfall.FEW_PEAKS:
            cause, notice = shortfall.few_peaks(count, inputs)
            notices.append(notice)

    call = PeakCall(
        command=macs.command_line(arguments),
        macs3=MACS_VERSION,
        cutoff=cutoff,
        paired=all(sample.paired for sample in pool.samples),
        fragment=pool.fragment,
        half=half,
        treatments=[chip.sample for chip in chips],
        controls=[sample.sample for sample in controls],
        filters=chips[0].filters,
        reads_left_after={sample.sample: sample.left_after for sample in pool.samples},
        sources=[source.origin for source in pool.sources],
        notices=notices + [notice for source in pool.sources for notice in source.notices],
        background=background,
        paired_treatment=any(chip.paired for chip in chips),
        organelles_dropped=sorted({name for chip in chips for name in chip.organelles_dropped}),
        unmatched_patterns=_unmatched_patterns(pool.samples),
        few_peaks_cause=cause,
    )
    write_record(record, call)


def _whole_libraries(pool: Pool, folder: Path) -> Iterator[tuple[str, float]]:
    """Each ChIP's file for MACS3, and the most that the mean length of its pairs can be."""
    for chip in pool.chips:
        rounded = chip.record.fragment.length if chip.record.fragment else 0
        yield chip.link_for_macs(folder, pool.used_as, pool.spelling), rounded + 0.5


def _halves(pool: Pool, folder: Path, which: int, seed: int) -> Iterator[tuple[str, float]]:
    """The file of each ChIP's half, unless that is empty, and the mean length of its pairs."""
    for chip in pool.chips:
        if len(half := chip.library().half(which, seed)):
            name = f"{chip.name}+half{which}.bam"
            macs.write_input(LAYOUTS[pool.used_as](half), pool.spelling, folder / name)
            yield name, half.bases() / len(half)


def _run(arguments: list[str], folder: Path, chips: list[SampleReads]) -> None:
    try:
        macs.run(arguments, folder)
    except ScopError as error:
        raise ScopError(f"Calling peaks for {', '.join(chip.sample for chip in chips)}: {error}") from None


def _on_many_contigs(pool: Pool, chips: list[SampleReads]) -> Iterator[Notice]:
    """A track has no record of its own, so the call on the same reads carries its notice."""
    if (count := len(pool.chromosomes(chips))) > MOST_CHROMOSOMES:
        yield Notice(
            "too_many_contigs",
            f"The reads of {', '.join(chip.sample for chip in chips)} lie on {count:,} contigs. Peaks were called "
            f"on all of them, but any bigWig track of these reads holds only the longest {MOST_CHROMOSOMES:,}.",
        )


def _unmatched_patterns(samples: list[SampleReads]) -> list[str]:
    filters = samples[0].filters
    return [
        pattern
        for pattern, code in ((filters.exclude, "exclude_unused"), (filters.spike_in, "spike_in_unused"))
        if pattern and all(any(notice.code == code for notice in sample.notices) for sample in samples)
    ]
