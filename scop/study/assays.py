"""Each group's assay, from the sheet's column and the config."""

import re

from scop.errors import did_you_mean
from scop.records.assays import ASSAYS, DEFAULT_ASSAY
from scop.study.samples import Group
from scop.study.sheet import Row

# A lab's own column of this name, which tells the protocol and not how its peaks look.
_PROTOCOL = re.compile(r"chip|cut.{0,5}(run|tag)|seq\b|input|control|igg")


def assign_assays(rows: list[Row], groups: dict[str, Group], default: str, faults: list[str], notes: list[str]) -> None:
    stated: dict[str, str] = {}
    unused = set()
    for row in rows:
        word = re.sub(r"^atac.?seq$", "atac", row.assay.lower())
        if not word or row.group not in groups or groups[row.group].is_control:
            continue
        if word in ASSAYS:
            if stated.setdefault(row.group, word) != word:
                faults.append(f"{row.place}: group {row.group} has the assay {stated[row.group]} above. Give it one.")
        elif _PROTOCOL.search(word):
            unused.add(row.assay)
        else:
            hint = did_you_mean(word, ASSAYS)
            faults.append(f"{row.place}: assay is '{row.assay}'. It must be {', '.join(ASSAYS)} or empty.{hint}")
    if unused:
        notes.append(
            f"The sheet's assay “{min(unused)}” is none of {', '.join(ASSAYS)}, so the config's, {default}, was used."
        )

    served: dict[str, set[str]] = {}
    for group in groups.values():
        group.assay = stated.get(group.name, default)
        for sample in group.samples:
            served.setdefault(sample.control, set()).add(group.assay)
    for group in groups.values():
        if group.is_control:  # only ATAC-seq changes how a control's reads are filtered
            group.assay = "atac" if served.get(group.name) == {"atac"} else DEFAULT_ASSAY
