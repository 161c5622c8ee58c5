"""The former names, until the counting step has moved to `scop.analysis.final_set`."""

import shutil
from pathlib import Path
from typing import Any


def Compared(folder: str, summary: Any, role: str = "joint") -> Any:
    return folder, summary


Combined = Compared


def write_final_set(pairs: Any, joint: Any, final: str, folder: Path, file: str) -> None:
    use_joint = joint and final == "joint" and (joint[1].fitted or joint[1].settings.at_least > 2)
    source = joint if use_joint else max(pairs, key=lambda each: each[1].counts.selected)
    shutil.copyfile(folder / source[0] / "selected.narrowPeak", file)
