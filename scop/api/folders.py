"""A comparison straight to its folder."""

from pathlib import Path

from scop.analysis.inputs import Inputs
from scop.analysis.joint import combine_lists
from scop.analysis.pair import compare_lists
from scop.analysis.signal import measure_signal
from scop.api.comparisons import save
from scop.records.summaries.comparison import PlaceInStudy
from scop.results.comparison import Combination, Comparison
from scop.settings import Settings


def compare_into(
    folder: Path, inputs: Inputs, settings: Settings, brief: bool = False, place: PlaceInStudy | None = None
) -> None:
    result: Comparison | Combination
    if len(inputs.lists) == 2:
        result = compare_lists(inputs.lists, settings, inputs.blacklist)
    else:
        result = combine_lists(inputs.lists, settings, settings.lists_needed(len(inputs.lists)), inputs.blacklist)
    result.summary.study = place
    if not brief:
        result.signal = measure_signal(result.loci, inputs.tracks, settings, result.summary.pairing)
    save(result, folder, brief=brief)
