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
        if "skipped" in summary and "counts" not in summary:
            return _load_screen(folder, summary)
        module, function = _LOADERS[summary.get("kind") or summary["settings"]["kind"]]
        return getattr(import_module(f"scop.api.{module}"), function)(folder)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder} is not a whole SCOP result ({error}). Run the analysis again.") from None


def _load_screen(folder: Path, summary: dict[str, Any]) -> Any:
    from scop.io.tsv import read_tsv

    table = read_tsv(folder / "pairs.tsv", dict.fromkeys(("name_1", "name_2", "notices"), str))
    table.attrs["skipped"] = {each["name"]: each["text"] for each in summary["skipped"]}
    return table
