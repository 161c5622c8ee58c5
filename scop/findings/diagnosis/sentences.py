"""The evidence behind a diagnosis, in words."""

from collections.abc import Sequence

from scop.findings.diagnosis.evidence import Evidence, Replicate
from scop.findings.words import in_words, span
from scop.records.notices import HANDFUL

_MOST_NAMED = 6  # replicates, beyond which a sentence gives only the range


def lists(evidence: Evidence) -> str:
    return "tables" if evidence.paired_on.of_genes else "replicates"


def names(replicates: Sequence[Replicate]) -> str:
    return in_words([each.name for each in replicates])


def either(replicates: Sequence[Replicate], of_one: str, of_several: str) -> str:
    return of_one if len(replicates) == 1 else of_several


def lacking(evidence: Evidence, replicates: Sequence[Replicate]) -> str:
    """What nearly empty lists lack. A relaxed one may be long, and yet hold only noise."""
    only_noise = any(each.significant < each.peaks and each.peaks >= HANDFUL for each in replicates)
    return f"significant {evidence.things}" if only_noise else evidence.things


def peak_counts(evidence: Evidence, replicates: Sequence[Replicate]) -> str:
    text = f"{evidence.things.capitalize()}: {_counts({each.name: each.peaks for each in replicates})}."
    if any(each.significant < each.peaks for each in replicates):
        text += f" Those that pass a usual cutoff: {_counts({each.name: each.significant for each in replicates})}."
    return text


def read_counts(replicates: Sequence[Replicate]) -> list[str]:
    counts = {each.name: each.reads.reads_after_duplicates or 0 for each in replicates if each.reads}
    return [f"Usable reads: {_counts(counts)}."] if counts else []


def _counts(by_name: dict[str, int]) -> str:
    if len(by_name) > _MOST_NAMED:
        return f"from {min(by_name.values()):,} to {max(by_name.values()):,} in each replicate"
    return in_words([f"{count:,} in {name}" for name, count in by_name.items()])


def enrichment(replicates: Sequence[Replicate]) -> list[str]:
    shares = [
        f"{each.reads.frip:.3f} in {each.name}" for each in replicates if each.reads and each.reads.frip is not None
    ]
    return [f"The fraction of reads in peaks (FRiP) is {in_words(shares)}."] if 0 < len(shares) <= _MOST_NAMED else []


def agreement(evidence: Evidence) -> list[str]:
    if not evidence.pairs:
        return []
    shares = span([pair.share for pair in evidence.pairs.values()])
    lead = "Pair by pair, " if len(evidence.pairs) > 1 else ""
    return [f"{lead}{shares} of the {_judged(evidence)} of the shorter list are in the other too."]


def shares_with_others(evidence: Evidence, replicate: Replicate) -> str:
    shares = span([pair.share for pair in evidence.pairs_with(replicate)])
    return f"In the pairs with {replicate.name}, {shares} of the shorter list's {_judged(evidence)} are shared."


def _judged(evidence: Evidence) -> str:
    return f"strong {evidence.things}" if evidence.judged_strictly else evidence.things


def resemblance(replicate: Replicate) -> str:
    label = replicate.lookalike.label if replicate.lookalike else "another group"
    return f"By its reads at all of the study's sites, {replicate.name} is closer to {label} than to its own group."


def leave_out(evidence: Evidence, replicates: Sequence[Replicate]) -> str:
    """The end of a sentence of advice."""
    if len(evidence.replicates) - len(replicates) < 2:
        return f"replace {names(replicates)} with a new replicate."
    if evidence.in_study:
        return f"take {names(replicates)} out of the sample sheet and run again."
    return f"compare the lists again without {names(replicates)}."
