"""The two conditions' tracks at the sites that were gained and lost."""

from collections.abc import Sequence
from pathlib import Path

from scop.analysis.signal import measure_groups
from scop.records.notices import HANDFUL
from scop.records.summaries.signal import TRACK_UNITS, Signal, Track
from scop.results.conditions import Changes, gained_and_lost


def signal_at_changes(changes: Changes, tracks: Sequence[Path], domains: bool) -> Signal | None:
    """`tracks` are a study's, of the first group and then of the second, each named KEY.KIND.bigWig."""
    sites = changes.sites.sort_values("mean", ascending=False, kind="stable")
    sites = sites.assign(summit=(sites["start"] + sites["end"]) // 2)
    flagged = zip(("Gained", "Lost"), gained_and_lost(sites, changes.summary.settings.fdr), strict=True)
    groups = {label: sites[flags] for label, flags in flagged if flags.sum() >= HANDFUL}
    described = [Track(j, str(path), TRACK_UNITS[path.suffixes[-2][1:]]) for j, path in enumerate(tracks, 1)]
    return measure_groups(groups, described, domains) if groups else None
