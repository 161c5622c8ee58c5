"""A session file for IGV. Its paths are relative to it, so that the results can be moved or handed on."""

from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

from scop.io.files import write_text


def write_session(path: Path, files: Iterable[tuple[str, str]], genome: str | None) -> None:
    """`files` are paths and their labels, from the top down. Without a `genome`, IGV keeps the one that is open."""
    session = ElementTree.Element("Session", {"version": "8"} | ({"genome": genome} if genome else {}))
    resources = ElementTree.SubElement(session, "Resources")
    for file, label in files:
        ElementTree.SubElement(resources, "Resource", path=file, name=" ".join(label.split()))
    ElementTree.indent(session)
    write_text(path, ElementTree.tostring(session, "unicode", xml_declaration=True) + "\n")
