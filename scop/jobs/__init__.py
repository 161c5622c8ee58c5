"""Private. What each rule of the workflow does. A rule runs `scop step NAME`, which calls the function NAME."""

STEPS = {  # and the module that holds each
    "fetch": "sources",
    "filter_reads": "reads",
    "release_reads": "reads",
    "call_peaks": "peaks",
    "measure_peaks": "lists",
    "track": "tracks",
    "compare": "lists",
    "patterns": "lists",
    "keep_fragments": "counts",
    "count_fragments": "counts",
    "differential": "counts",
    "index": "index",
}
