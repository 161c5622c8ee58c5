"""What the report on two factors shows."""

from dataclasses import dataclass

from scop.findings import cobinding
from scop.findings.words import percent
from scop.model.curves import dip_at_top, shared_by_tenth
from scop.records.assays import DEFAULT_ASSAY
from scop.records.notices import HANDFUL
from scop.records.summaries.comparison import ListSummary, Summary
from scop.results.comparison import Comparison


@dataclass(frozen=True)
class Factor:
    entry: ListSummary
    seen: float  # the share of its list, beyond chance
    estimate_is_higher: bool  # as the two are printed
    by_strength: list[str]


@dataclass(frozen=True)
class Answer:
    chance: str | None
    factors: list[Factor]
    most_wrong: str  # the threshold, as a percentage
    selected_in_both: int
    near_misses: int  # the selected loci that one list lacks
    uses: dict[str, str]  # by file
    of_chromatin: bool  # one list or both are of a histone mark or of open chromatin
    from_first_release: bool


def answer(result: Comparison) -> Answer:
    summary = result.summary
    in_both = int(result.scores.loc[result.selected.index].notna().all(axis=1).sum())
    uses = {"selected.tsv": "the shared genes", "shared.bed": "the shared sites"}
    uses |= {f"only_{j}.bed": f"the {summary.things} of {name} alone" for j, name in enumerate(summary.names, 1)}
    filled = {name for name, rows in result.selections().items() if len(rows)}
    return Answer(
        chance=_chance(summary),
        factors=[_factor(result, j) for j in (1, 2)] if summary.fitted else [],
        most_wrong=f"{100 * summary.settings.threshold:g}%",
        selected_in_both=in_both,
        near_misses=len(result.selected) - in_both,
        uses={name: use for name, use in uses.items() if name in filled},
        of_chromatin=summary.study is not None and any(assay != DEFAULT_ASSAY for assay in summary.study.assays),
        from_first_release=not summary.pairing.of_genes and summary.counts.shared_by_local_chance is None,
    )


def _chance(summary: Summary) -> str | None:
    chance = summary.agreement[0].chance
    if chance is None:
        return None
    if summary.pairing.of_genes:
        return f"Tables drawn at random would share about {chance:,.0f}."
    if summary.counts.shared_by_local_chance is None:
        return f"Lists scattered over the whole genome would share about {chance:,.0f}."
    text = f"Chance would give about {chance:,.0f}, judged by how often their peaks lie near each other without meeting"
    times = cobinding.times_chance(summary)
    return f"{text}: the overlap is {times:,.0f} times that." if times and chance >= 1 else f"{text}."


def _factor(result: Comparison, j: int) -> Factor:
    summary = result.summary
    entry, other, seen = summary.lists[j - 1], summary.lists[2 - j], cobinding.shares(summary)[j - 1]
    missing = result.curve(j)["naive_venn"].to_numpy()
    tenths, by_strength = shared_by_tenth(missing), []
    if entry.entries >= 10 * HANDFUL:
        by_strength.append(
            f"Of its strongest tenth, {percent(tenths[0])} are also in {other.name}; "
            f"of its weakest, {percent(tenths[-1])}."
        )
    if dip_at_top(missing):
        by_strength.append(
            f"Its top is less often shared than weaker {summary.things}, which reach {percent(tenths.max())} in tenth "
            f"{tenths.argmax() + 1}."
        )
    return Factor(entry, seen, (entry.cop or 0) > seen and percent(entry.cop) != percent(seen), by_strength)
