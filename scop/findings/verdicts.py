"""What a comparison found, in a word and a headline. docs/reports.md gives the rules behind each word."""

from scop.findings import cobinding, replicates
from scop.records.summaries.comparison import NOT_JUDGED, Finding, Summary


def verdict(summary: Summary) -> Finding:
    if not summary.fitted:
        return Finding("not fitted", "bad", f"Too few ranked {summary.things} to judge")
    if summary.warns_of("opposite_orders"):
        return Finding("unreliable", "bad", "The lists are ranked in opposite orders")
    return cobinding.verdict(summary) if summary.kind == "cobinding" else replicates.verdict(summary)


def judged(summary: Summary) -> Summary:
    """A stored summary keeps its finding. The first release stored none, so its results get today's."""
    if summary.finding == NOT_JUDGED:
        summary.finding = verdict(summary)
    return summary
