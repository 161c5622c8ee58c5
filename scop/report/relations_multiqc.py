"""How the samples of a study relate, in the files that MultiQC looks for."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scop.io.files import write_text
from scop.records.counts import Relations, StudyCounts

_PREFIX = "scop_relations"


def write_relations_for_multiqc(counts: StudyCounts | None, folder: Path) -> None:
    """Replace any that an earlier run left in `folder`."""
    for stale in folder.glob(f"{_PREFIX}_*_mqc.json"):
        stale.unlink()
    for table in counts.tables if counts else []:
        for name, title, section in _sections(table) if table.distances else []:
            key, title = f"{_PREFIX}_{table.assay}_{name}", f"SCOP {title} ({table.assay})"
            section["pconfig"] |= {"id": f"{key}_plot", "title": title}
            write_text(folder / f"{key}_mqc.json", json.dumps({"id": key, "section_name": title, **section}))


def _sections(table: Relations) -> Iterator[tuple[str, str, dict[str, Any]]]:
    names = [sample.name for sample in table.samples]
    heat_map = {"plot_type": "heatmap", "xcats": names, "ycats": names}
    distances = {
        "description": f"The root mean square difference of log2(count + 1) at {table.sites:,} sites.",
        "pconfig": {"min": 0},
        "data": table.distances,
    }
    yield "distances", "sample distances", heat_map | distances
    correlations = {
        "description": "Pearson's correlation of log2(count + 1).",
        "pconfig": {"max": 1},
        "data": table.correlations,
    }
    yield "correlations", "sample correlations", heat_map | correlations
    x, y = (f"Component {n} ({share:.0%} of the variance)" for n, share in enumerate(table.explained, 1))
    places = zip(table.samples, table.components, strict=True)
    scatter = {
        "plot_type": "scatter",
        "pconfig": {"xlab": x, "ylab": y},
        "data": {sample.name: {"x": place[0], "y": place[1], "group": sample.group} for sample, place in places},
    }
    yield "components", "principal components", scatter
