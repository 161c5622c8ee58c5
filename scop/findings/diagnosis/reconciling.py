"""Where another check on the page seems to contradict a diagnosis, one sentence on why."""

from collections.abc import Iterator

from scop.findings.diagnosis.evidence import Evidence
from scop.findings.encode import MOST_RATIO
from scop.findings.words import in_words
from scop.records.diagnosis import Diagnosis
from scop.records.notices import HANDFUL
from scop.records.study import GroupRow

_MOST_NAMED = 3  # pairs


def reconcile(evidence: Evidence, diagnosis: Diagnosis) -> Iterator[str]:
    if diagnosis.cause in ("no_signal", "bad_input"):
        return  # no other check means anything then
    if evidence.encode and evidence.encode.verdict:
        yield from _about_encode(evidence.encode, diagnosis)
    word = evidence.finding.word if evidence.finding else None
    of_pairs = {finding.word for finding in evidence.pair_findings.values()}
    if word in ("good", "moderate") and of_pairs and word not in of_pairs:
        yield f"The joint fit's verdict, “{word}”, differs from the pairs' because it matches all lists' peaks at once."
    elif word == "good" and diagnosis.cause != "sound":
        yield "The verdict is “good” all the same, as it counts only how many of the peaks found are shared."
    if diagnosis.cause == "sound":
        yield from _about_worse_pairs(evidence)
        if flagged := [each.name for each in evidence.replicates if each.codes & {"low_complexity", "weak_signal"}]:
            yield (
                f"ENCODE's limits flag the reads of {in_words(flagged)}. "
                "That may have cost weak peaks, but those that were found are shared."
            )


def _about_encode(row: GroupRow, diagnosis: Diagnosis) -> Iterator[str]:
    if row.verdict == "pass":
        if diagnosis.cause != "sound":
            yield "ENCODE's check passes, since it asks only whether its counts of selected peaks are within twofold."
        return
    if diagnosis.samples:
        yield f"ENCODE's check says “{row.verdict}”, as it often does when one replicate differs from the rest."
        return
    reasons = []
    if row.self_consistency_ratio is None or row.self_consistency_ratio > MOST_RATIO:
        reasons.append(f"the halves of one sample select {row.n_self_max:,} and those of another {row.n_self_min:,}")
    if row.rescue_ratio is None or row.rescue_ratio > MOST_RATIO:
        reasons.append(f"the pooled halves select {row.n_pooled:,} and the best pair {row.n_true:,}")
    if min(row.n_self_min or 0, row.n_true or 0, row.n_pooled or 0) < HANDFUL:
        why = "Half of a sample's reads gives too few peaks here for that check to mean much."
    else:
        why = "It compares counts, which follow the number of reads, and does not ask which peaks are shared."
    yield f"ENCODE's check says “{row.verdict}” because {in_words(reasons)}. {why}"


def _about_worse_pairs(evidence: Evidence) -> Iterator[str]:
    worse = [" against ".join(names) for names, finding in evidence.pair_findings.items() if finding.word != "good"]
    if worse:
        which = in_words(worse) if len(worse) <= _MOST_NAMED else f"{len(worse)} of the pairs"
        yield f"The group is judged by its median pair, and the verdict is less than “good” for {which}."
