"""The one diagnosis of a group of replicates: what happened, the evidence, and what to do.

The causes are tried in order, and the first that fits is the diagnosis. docs/troubleshooting.md describes each.
"""

from collections.abc import Sequence
from statistics import mean, median

from scop.findings.diagnosis import sentences as say
from scop.findings.diagnosis.evidence import Evidence, Replicate
from scop.findings.diagnosis.reconciling import reconcile
from scop.findings.replicates import GOOD, MODERATE, related
from scop.findings.words import in_words, percent, span
from scop.records.diagnosis import Diagnosis
from scop.records.lists import PairedOn
from scop.records.notices import HANDFUL

_FAR_FEWER_READS = 0.5  # of the others' median
_MANY_WIDE = 1 / 3  # of the peaks
_MOSTLY_DUPLICATES = 0.5  # NRF, where ENCODE calls a library not compliant


def diagnose(evidence: Evidence) -> Diagnosis:
    diagnosis = (
        _bad_input(evidence)
        or _almost_no_peaks(evidence)
        or _unreplicated(evidence)
        or _odd_samples(evidence)
        or _unrelated(evidence)
        or _thin_control(evidence, evidence.replicates)
        or _short_lists(evidence)
        or _wide_peaks(evidence)
        or _limited_agreement(evidence)
        or Diagnosis(cause="sound", headline=f"The {say.lists(evidence)} agree well", evidence=say.agreement(evidence))
    )
    diagnosis.reconciled = list(reconcile(evidence, diagnosis))
    return diagnosis


# Faults of the whole group.


def _bad_input(evidence: Evidence) -> Diagnosis | None:
    if "opposite_orders" in evidence.codes:
        where = "the sheet's columns rank and better" if evidence.in_study else "rank and better"
        return Diagnosis(
            cause="bad_input",
            headline="The lists are ranked in opposite orders, so the result can't be trusted",
            evidence=[f"The strongest {evidence.things} of one list are among the weakest of another."],
            advice=f"Check which column ranks each list, and whether high or low is better. Set them with {where}.",
        )
    if evidence.codes & {"copied_list", "same_order"}:
        return Diagnosis(
            cause="bad_input",
            headline="One list seems to be a copy of another",
            evidence=[
                f"Two lists rank their {evidence.things} in the same order, which separate experiments never do."
            ],
            advice="Check that no file was given twice under different names.",
        )
    if any(each.lost_to_filters for each in evidence.replicates):
        return Diagnosis(
            cause="bad_input",
            headline=f"Too few {evidence.things} were left after the filters",
            evidence=[say.peak_counts(evidence, evidence.replicates)],
            advice="The warning says which filter took them, and what to change.",
        )
    if any("wrong_genome_size" in each.codes for each in evidence.replicates):
        return Diagnosis(
            cause="bad_input",
            headline="genome_size does not fit the reads, so the peaks can't be trusted",
            evidence=["MACS3 judges every peak against a background that it works out from genome_size."],
            advice="Set genome_size to the figure in the warning, and run again.",
        )
    return None


def _almost_no_peaks(evidence: Evidence) -> Diagnosis | None:
    replicates = evidence.replicates
    # Where one has 15 peaks and another 25, neither is to blame.
    if (
        not any(map(evidence.is_nearly_empty, replicates))
        or max(each.significant for each in replicates) >= 2 * HANDFUL
    ):
        return None
    if any(map(related, evidence.pairs.values())):  # so few as they are, these peaks are real
        return None
    if thin_control := _thin_control(evidence, replicates):
        return thin_control
    facts = [say.peak_counts(evidence, replicates), *say.read_counts(replicates)]
    causes = {each.few_peaks_cause for each in replicates} - {None}
    if "wide_domains" in causes:
        return Diagnosis(
            cause="wide_peaks",
            headline="Without a control, wide domains were taken for background",
            evidence=facts,
            advice="Set background: genome under peaks in the config, or give the group a control.",
        )
    if "control_lacks_chromosomes" in causes:
        return Diagnosis(
            cause="bad_input",
            headline="The control lacks the chromosomes that hold most of the reads",
            evidence=facts,
            advice="Give a control that was aligned to the same genome, and covers the same chromosomes.",
        )
    if causes and causes <= {"shallow", "filters"}:
        return Diagnosis(
            cause="shallow_sample",
            headline="There are too few usable reads to find peaks",
            evidence=facts,
            advice="Check that the files are complete, and in the table of samples whether a filter took the reads. "
            "If neither is the cause, sequence more deeply.",
        )
    if any(each.reads for each in replicates):
        advice = (
            "If nothing should be bound in this condition, that is the result. "
            "Otherwise the ChIP did not enrich its target: check the antibody, and that these are not inputs."
        )
    else:
        advice = "Check that the files are complete, and that the step that made them found what you expected."
    subject = "This group has" if evidence.in_study else "These lists have"
    return Diagnosis(
        cause="no_signal",
        headline=f"{subject} almost no {say.lacking(evidence, replicates)}",
        evidence=facts,
        advice=advice,
    )


def _unreplicated(evidence: Evidence) -> Diagnosis | None:
    if len(evidence.replicates) > 1:
        return None
    return _thin_control(evidence, evidence.replicates) or Diagnosis(
        cause="unreplicated",
        headline="There is one sample, so agreement can't be judged",
        evidence=[say.peak_counts(evidence, evidence.replicates)],
        advice="To learn which peaks a repeat would find, add a replicate under the same group.",
    )


def _unrelated(evidence: Evidence) -> Diagnosis | None:
    if not evidence.pairs or any(map(related, evidence.pairs.values())):
        return None
    called_here = all(each.reads for each in evidence.replicates)
    check = "the same target" if called_here or evidence.paired_on.of_genes else "the same target and genome assembly"
    return Diagnosis(
        cause="wrong_sample",
        headline=f"The {say.lists(evidence)} do not agree: they look unrelated",
        evidence=[*say.agreement(evidence), "The data can't tell which of them is at fault, or whether all are."],
        advice=f"Do not use the selection. Check that the files are of {check}, and that the experiment worked.",
    )


def _thin_control(evidence: Evidence, among: Sequence[Replicate]) -> Diagnosis | None:
    thin = [each for each in among if "shallow_control" in each.codes]
    if not thin:
        return None
    return Diagnosis(
        cause="thin_control",
        headline="The control has too few reads, so peaks are missed",
        evidence=[
            f"The control has under a quarter of the usable reads of {say.names(thin)}, and MACS3 scales a ChIP down "
            "to its control.",
            say.peak_counts(evidence, evidence.replicates),
        ],
        advice="Sequence the control more deeply, or add another input to its group. Failing that, run without it.",
    )


def _wide_peaks(evidence: Evidence) -> Diagnosis | None:
    share = _typical_share(evidence)
    if "wide_list" in evidence.codes:
        return Diagnosis(
            cause="wide_peaks",
            headline="One replicate's peaks are much wider than the others'",
            evidence=say.agreement(evidence),
            advice="Check that all were called with the same settings. The warning names the wide one.",
        )
    if share is None or share >= GOOD:
        return None
    if evidence.paired_on is not PairedOn.DOMAINS and evidence.wide_share > _MANY_WIDE:
        setting = "the group's assay to histone or broad" if evidence.in_study else "pairing to domains"
        shape = f"About {percent(evidence.wide_share)} of the peaks are over 1 kb wide, or lie close beside another."
        return Diagnosis(
            cause="wide_peaks",
            headline="The peaks mark wide regions, so pairing them one to one may understate the agreement",
            evidence=[*say.agreement(evidence), shape],
            advice=f"If the target is a histone mark or covers wide regions, set {setting}, and run again.",
        )
    if "pairing" in evidence.codes:
        return Diagnosis(
            cause="wide_peaks",
            headline="The rule of pairing understates the agreement",
            evidence=[*say.agreement(evidence), "Another rule would find clearly more partners."],
            advice="Set pairing as the warning says, and run again.",
        )
    if evidence.paired_on is PairedOn.DOMAINS and share >= MODERATE:
        return Diagnosis(
            cause="wide_peaks",
            headline="The replicates agree moderately, as is common for wide domains",
            evidence=[
                *say.agreement(evidence),
                "A weak domain may pass the cutoff in one replicate and not in another.",
            ],
            advice="Use the selection. More reads in every replicate would add the weaker domains.",
        )
    return None


def _limited_agreement(evidence: Evidence) -> Diagnosis | None:
    share = _typical_share(evidence)
    if share is None or (evidence.finding and evidence.finding.word == "not fitted"):
        return Diagnosis(
            cause="bad_input",
            headline="The lists could not be fitted",
            evidence=[say.peak_counts(evidence, evidence.replicates)],
            advice="The warnings say why, and what to change.",
        )
    if share >= GOOD:
        return None
    how = f"The {say.lists(evidence)} agree {'moderately' if share >= MODERATE else 'poorly'}"
    if all(map(_mostly_duplicates, evidence.replicates)):
        return _low_complexity(evidence, evidence.replicates, f"{how}, and most of their reads are duplicates")
    usable = f"The selection allows for this, and leaves out the {evidence.things} that are in doubt."
    more = (
        "" if evidence.paired_on.of_genes else " For more, improve the enrichment or sequence every replicate deeper."
    )
    return Diagnosis(
        cause="weak_signal",
        headline=f"{how}, and no one of them is at fault",
        evidence=[*say.agreement(evidence), *say.enrichment(evidence.replicates)],
        advice=usable + more,
    )


# Faults of some of the samples.


def _odd_samples(evidence: Evidence) -> Diagnosis | None:
    """Samples that have almost no peaks, or other peaks than the rest have."""
    empty = [each for each in evidence.replicates if evidence.is_nearly_empty(each)]
    strangers = [each for each in evidence.replicates if each not in empty and _is_stranger(evidence, each)]
    if strangers and len(strangers) + len(empty) < len(evidence.replicates):
        return _wrong_samples(evidence, strangers)
    if not empty or len(empty) == len(evidence.replicates):
        return None
    return _explained_by_reads(evidence, empty) or _without_signal(evidence, empty)


def _is_stranger(evidence: Evidence, replicate: Replicate) -> bool:
    own, others = evidence.pairs_with(replicate), evidence.pairs_without([replicate])
    if not own:
        return False
    if replicate.lookalike and mean(pair.share for pair in own) < GOOD:
        return True
    if not any(map(related, others)):  # then no two make a core by which to judge this one
        return False
    best_own, others_share = max(pair.share for pair in own), mean(pair.share for pair in others)
    return replicate.failed or best_own < min(0.75 * others_share, others_share - 0.1)


def _wrong_samples(evidence: Evidence, strangers: list[Replicate]) -> Diagnosis:
    facts = [say.shares_with_others(evidence, each) for each in strangers]
    if others := evidence.pairs_without(strangers):
        facts.append(f"In the other pairs it is {span([pair.share for pair in others])}.")
    facts += [say.resemblance(each) for each in strangers if each.lookalike]
    return Diagnosis(
        cause="wrong_sample",
        samples=[each.name for each in strangers],
        headline=f"{say.names(strangers)} {say.either(strangers, 'is the odd one', 'are the odd ones')} out",
        evidence=facts,
        advice=f"Check for a mix-up of labels or files. If there was none, {say.leave_out(evidence, strangers)}",
    )


def _without_signal(evidence: Evidence, empty: list[Replicate]) -> Diagnosis:
    facts = [say.peak_counts(evidence, evidence.replicates), *say.read_counts(evidence.replicates)]
    headline = f"{say.names(empty)} {say.either(empty, 'has', 'have')} almost no {say.lacking(evidence, empty)}"
    names = [each.name for each in empty]
    # Any failed sample resembles the group with the fewest sites, so only a group without peaks hints at a mix-up.
    if alike := [each for each in empty if each.lookalike and not each.lookalike.has_peaks]:
        return Diagnosis(
            cause="wrong_sample",
            samples=names,
            headline=f"{headline}, and may be under the wrong label",
            evidence=[*facts, *map(say.resemblance, alike)],
            advice="Check for a mix-up of labels or files. "
            f"If there was none, the ChIP failed: {say.leave_out(evidence, empty)}",
        )
    if any(each.reads for each in empty):
        advice = f"The ChIP failed, or this is an input. Check the file, and {say.leave_out(evidence, empty)}"
    else:
        advice = f"Check that the file is complete. If it is, {say.leave_out(evidence, empty)}"
    return Diagnosis(cause="failed_sample", samples=names, headline=headline, evidence=facts, advice=advice)


def _short_lists(evidence: Evidence) -> Diagnosis | None:
    short = [each for each in evidence.replicates if each.short]
    if not short:
        return None
    if explained := _explained_by_reads(evidence, short):
        return explained
    if "chromosomes_lacking" in evidence.codes:
        return Diagnosis(
            cause="bad_input",
            headline="The lists cover different parts of the genome",
            evidence=[say.peak_counts(evidence, evidence.replicates), "So the shorter list need not be the weaker."],
            advice="Cut every list to the parts that all of them cover, which the warning names, and compare again.",
        )
    has = f"{say.names(short)} {say.either(short, 'has', 'have')}"
    facts = [say.peak_counts(evidence, evidence.replicates), *say.agreement(evidence)]
    if all(each.reads for each in short):
        return Diagnosis(
            cause="weak_signal",
            samples=[each.name for each in short],
            headline=f"{has} weaker enrichment than the rest",
            evidence=[*facts, *say.read_counts(evidence.replicates), *say.enrichment(evidence.replicates)],
            advice="The selection allows for this, so you can use it. A better ChIP would add weaker sites.",
        )
    things = f"strong {evidence.things}" if evidence.judged_strictly else evidence.things
    return Diagnosis(
        cause="shallow_sample",
        samples=[each.name for each in short],
        headline=f"{has} far fewer {things} than the rest",
        evidence=facts,
        advice="The selection allows for this, so you can use it. Check that all lists were made with the same cutoff; "
        "if so, the cause is fewer reads or weaker signal.",
    )


def _explained_by_reads(evidence: Evidence, lacking: list[Replicate]) -> Diagnosis | None:
    """Where samples that lack peaks also lack reads, or a control."""
    if thin_control := _thin_control(evidence, lacking):
        return thin_control
    if not all(_has_far_fewer(evidence, each, "reads_after_duplicates") for each in lacking):
        return None
    sequenced_less = all(_has_far_fewer(evidence, each, "reads_total") for each in lacking)
    if not sequenced_less and all(map(_mostly_duplicates, lacking)):
        return _low_complexity(evidence, lacking, f"Most reads of {say.names(lacking)} are duplicates")
    if sequenced_less:
        advice = (
            f"Sequence {say.names(lacking)} more deeply, and add the new run to the sheet under the same sample name."
        )
    else:
        advice = "The filters took most of the reads. qc/samples.tsv says which filter, and so what to check."
    return Diagnosis(
        cause="shallow_sample",
        samples=[each.name for each in lacking],
        headline=f"{say.names(lacking)} {say.either(lacking, 'has', 'have')} too few usable reads",
        evidence=[
            *say.read_counts(evidence.replicates),
            say.peak_counts(evidence, evidence.replicates),
            *say.agreement(evidence),
        ],
        advice=advice,
    )


def _low_complexity(evidence: Evidence, affected: Sequence[Replicate], headline: str) -> Diagnosis:
    distinct = in_words([f"{each.reads.nrf:.2f} in {each.name}" for each in affected if each.reads])
    return Diagnosis(
        cause="low_complexity",
        samples=[each.name for each in affected] if len(affected) < len(evidence.replicates) else [],
        headline=headline,
        evidence=[
            f"The share of distinct fragments (NRF) is {distinct}.",
            say.peak_counts(evidence, evidence.replicates),
        ],
        advice="More reads would be duplicates too. Make a new library, from more material or with less PCR.",
    )


def _has_far_fewer(evidence: Evidence, replicate: Replicate, column: str) -> bool:
    share = evidence.share_of_reads(replicate, column)
    return share is not None and share < _FAR_FEWER_READS


def _mostly_duplicates(replicate: Replicate) -> bool:
    nrf = replicate.reads.nrf if replicate.reads else None
    return "low_complexity" in replicate.codes and nrf is not None and nrf < _MOSTLY_DUPLICATES


def _typical_share(evidence: Evidence) -> float | None:
    return median(pair.share for pair in evidence.pairs.values()) if evidence.pairs else None
