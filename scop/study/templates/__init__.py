"""What `scop init` writes: a config and a sheet to edit, and the manual that explains them."""

import os
import re
import shutil
from pathlib import Path

from scop.errors import InputError
from scop.io.files import shipped, staged, write_text


def write_new_config(folder: Path, of_the_paper: bool) -> None:
    """The manual is copied into the folder, so that its links work with no network, wherever the study goes."""
    examples = shipped("config") if of_the_paper else Path(__file__).parent
    for name in ("config.yaml", "samples.tsv", "README.md", "docs"):
        if os.path.lexists(folder / name):
            raise InputError(f"{folder / name} exists already, and was left as it is. Choose another folder.")
    for name in ("config.yaml", "samples.tsv"):
        write_text(folder / name, (examples / name).read_text(encoding="utf-8"))
    _copy_page(shipped("config") / "README.md", folder / "README.md", moved={"../docs/": "docs/"})
    for file in filter(Path.is_file, shipped("docs").rglob("*")):
        copy = folder / "docs" / file.relative_to(shipped("docs"))
        if file.suffix == ".md":
            _copy_page(file, copy, moved={"../config/": "../"})
        else:
            with staged(copy) as partial:
                shutil.copyfile(file, partial)


def _copy_page(page: Path, copy: Path, moved: dict[str, str]) -> None:
    """Links follow the folders that `moved` names. Any other link out of the page's folder becomes plain text."""

    def relinked(link: re.Match[str]) -> str:
        text, target = link.groups()
        for old, new in moved.items():
            if target.startswith(old):
                return f"[{text}]({new}{target.removeprefix(old)})"
        return text

    write_text(copy, re.sub(r"\[([^\[\]]*)\]\((\.\./[^)]*)\)", relinked, page.read_text(encoding="utf-8")))
