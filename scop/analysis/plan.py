"""Which comparisons some lists call for. Studies and `scop compare` both plan them here."""

from collections.abc import Mapping
from itertools import combinations

from scop.records.study import PlannedComparison
from scop.settings import Kind, Model, PairReports

MOST_WITH_FULL_PAIRS = 6  # replicates, which make 15 pairs


def plan_comparisons(
    lists: Mapping[str, str], kind: Kind, model: Model, pair_reports: PairReports
) -> list[PlannedComparison]:
    """Every pair, after the one analysis of three lists or more. `lists` gives each one's word for folder names."""
    has_joint_fit = len(lists) > 2 and kind == "replicates" and model != "paper"
    # Pairs grow as the square of the replicates. Of many, they go without their slow bands and figures.
    brief = has_joint_fit and pair_reports == "auto" and len(lists) > MOST_WITH_FULL_PAIRS
    pairs = [
        PlannedComparison(f"{lists[a]}_vs_{lists[b]}", kind, [a, b], brief=brief) for a, b in combinations(lists, 2)
    ]
    if has_joint_fit:
        return [PlannedComparison("joint", "joint", list(lists)), *pairs]
    if len(lists) > 2 and kind == "cobinding":
        return [PlannedComparison("patterns", "patterns", list(lists)), *pairs]
    return pairs
