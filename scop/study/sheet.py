"""The sample sheet as rows, however a spreadsheet or an editor saved it."""

import csv
import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from jsonschema import Draft202012Validator

from scop.errors import InputError, did_you_mean
from scop.io.text import read_document
from scop.io.workbook import table_lines
from scop.study.config import schema

_SPACE = "[\t\xa0]"  # text copied from a web page may have no-break spaces
_NOTHING = ("", "na", "n/a", "nan", "none", "null", "-", ".")


@dataclass(frozen=True)
class Row:
    place: str  # the file and the line, to start a message with
    sample: str
    group: str
    control: str
    source: str
    md5: str = ""
    fallback: str = ""
    type: str = ""
    label: str = ""
    rank: str = ""
    better: str = ""
    assay: str = ""
    batch: str = ""
    replicate: str = ""  # a column of other pipelines' sheets, read only to catch a misunderstanding


class _Header(NamedTuple):
    position: int  # among the lines that are not blank
    delimiter: str
    columns: list[str]


def read_sheet(path: str, faults: list[str], notes: list[str]) -> list[Row]:
    document, rules = read_document(path), schema("samples")
    lines = [(n, line) for n, line in enumerate(table_lines(document), 1) if line.strip(' \t,;|"')]
    notes += [notice.text for notice in document.warnings]
    at, delimiter, header = _header(lines, path)
    _check_columns(header, f"{path}, line {lines[at][0]}", faults)
    if not set(rules["required"]) <= set(header):
        return []

    rows, validator = [], Draft202012Validator(rules)
    for number, line in lines[at + 1 :]:
        if line.lstrip(' "').startswith("#"):
            continue
        place = f"{path}, line {number}"
        cells = _spaced(line, lines[at][1], header) if delimiter == " " else _cells(line, delimiter)
        if any(cells[len(header) :]):
            faults.append(f"{place}: more fields than the header has. Put quotes round text that holds a separator.")
            continue
        given = dict(zip(header, cells, strict=False))
        row = {name: given.get(name, "") for name in rules["properties"]}
        for name in ("control", "md5", "fallback", "type", "rank", "better", "assay", "batch"):
            row[name] = "" if row[name].lower() in _NOTHING else row[name]
        row |= {name: row[name].lower() for name in ("md5", "type", "better")}
        if row["label"] == "NA":  # as R writes an empty field; "none" or "-" may be a real label
            row["label"] = ""
        for error in validator.iter_errors(row):
            name = str(error.path[0])
            faults.append(f"{place}: {name} is '{row[name]}'. It must be {rules['properties'][name]['description']}.")
        rows.append(Row(place, **row, replicate=given.get("replicate", "")))
    if not rows:
        faults.append(f"{path} lists no samples. Add a row for each file under the header.")
    return rows


def _header(lines: list[tuple[int, str]], path: str) -> _Header:
    """The line and delimiter that give most of the known columns. Lines above it are titles."""
    known = set(schema("samples")["properties"])
    options = [
        _Header(at, delimiter, [cell.lower().lstrip("# ") for cell in _cells(line.lstrip("# "), delimiter)])
        for at, (_, line) in enumerate(lines[:100])
        for delimiter in "\t,;| "
        if not line.lstrip().startswith("#") or line.lower().lstrip("# ").startswith("sample" + delimiter)
    ]
    headers = [option for option in options if len(known.intersection(option.columns)) > 1]
    if not headers:
        raise InputError(f"{path}, line 1: no header. Start with the columns sample, group, control and source.")
    uncommented = [header for header in headers if "#" not in lines[header.position][1][:2]]
    return max(uncommented or headers, key=lambda header: len(known.intersection(header.columns)))


def _cells(line: str, delimiter: str) -> list[str]:
    line = re.sub(_SPACE, " ", line).strip() if delimiter == " " else line
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _spaced(line: str, header_line: str, header: list[str]) -> list[str]:
    """Spaces may line the columns up, or part them one each. Either way, a field may be empty."""
    words, columns, starts = _cells(line, " "), _word_starts(header_line), _word_starts(line)
    if len(columns) == len(header) and set(starts) <= set(columns) and len(starts) == len(words):
        by_start = dict(zip(starts, words, strict=True))
        lined_up = [by_start.get(start, "") for start in columns]
        if all(lined_up[header.index(name)] for name in ("sample", "group", "source")):  # or else it is by chance
            return lined_up
    strict = next(csv.reader([re.sub(_SPACE, " ", line)], delimiter=" "), [])
    if len(strict) == len(header):
        return strict
    if len(words) == 3 and "control" in header[:4]:  # of the four columns that are needed, only it may be empty
        words.insert(header.index("control"), "")
    return words


def _word_starts(line: str) -> list[int]:
    return [word.start() for word in re.finditer(r'"[^"]*"|\S+', line.expandtabs())]


def _check_columns(header: list[str], place: str, faults: list[str]) -> None:
    rules = schema("samples")
    absent = [name for name in rules["properties"] if name not in header]
    # These resemble columns that users do have, such as `track`, `center`, `assay_id` and `batch_id`.
    distinct = [name for name in absent if name not in ("rank", "better", "assay", "batch")]
    for name in dict.fromkeys(header):
        if name in rules["properties"] and header.count(name) > 1:
            faults.append(f"{place}: the column {name} comes twice. Keep one.")
        # Columns of the user's own are welcome, but not one that is a slip for ours.
        elif name not in rules["properties"] and (
            get_close_matches(name, distinct, cutoff=0.66) or get_close_matches(name, absent, cutoff=0.85)
        ):
            faults.append(f"{place}: unknown column '{name}'.{did_you_mean(name, absent)}")
    if missing := [name for name in rules["required"] if name in absent]:
        faults.append(f"{place}: the header lacks {', '.join(missing)}. It needs sample, group, control and source.")
