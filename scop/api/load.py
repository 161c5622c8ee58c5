"""scop.load"""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

from scop.errors import InputError
from scop.results.stored import read_summary_json

_LOADERS = {  # by the kind that summary.json names: the module, and its function
    "replicates": ("comparisons", "load_comparison"),
    "cobinding": ("comparisons", "load_comparison"),
    "patterns": ("patterns", "load_patterns"),
    "conditions": ("conditions", "load_conditions"),
}


def load(dir: str | os.PathLike[str]) -> Any:
    """Read back a result's folder, as the function that made it returned it.

    That is a `Result` for a comparison or a joint fit, and a table for a screen.

    Raises:
        InputError: the folder is not a whole result, or a later release wrote it.
    """
    folder = Path(dir)
    try:
        summary = read_summary_json(folder)
        if "counts" not in summary:  # a screen, which before 0.3.0 did not name its kind
            return _load_screen(folder, summary)
        module, function = _LOADERS[summary.get("kind") or summary["settings"]["kind"]]
        return getattr(import_module(f"scop.api.{module}"), function)(folder)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder} is not a whole SCOP result ({error}). Run the analysis again.") from None


def _load_screen(folder: Path, summary: dict[str, Any]) -> Any:
    from scop.io.tsv import read_tsv

    texts, counts = ("name_1", "name_2", "notices"), ("entries_1", "entries_2", "shared")
    table = read_tsv(folder / "pairs.tsv", dict.fromkeys(texts, str) | dict.fromkeys(counts, "int64"))
    table.attrs["skipped"] = {each["name"]: each["text"] for each in summary["skipped"]}
    return table
