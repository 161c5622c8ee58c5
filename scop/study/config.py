"""config.yaml: read, checked against its schema, and filled with defaults."""

import math
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from scop.errors import InputError, did_you_mean
from scop.io.files import shipped
from scop.io.text import read_document

CONFIG = Path("config/config.yaml")

type Key = tuple[str, ...]


@cache
def schema(name: str) -> dict[str, Any]:
    return yaml.safe_load((shipped("workflow") / f"schemas/{name}.schema.yaml").read_text(encoding="utf-8"))


@dataclass
class Config:
    values: dict[str, Any] = field(default_factory=dict)  # a faulty one gives way to its default
    lines: dict[Key, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)

    def complain(self, key: Key, problem: str) -> None:
        line = f", line {self.lines[key]}" if key in self.lines else ""
        self.faults.append(f"{CONFIG}{line}: {problem}")


def no_config_here() -> InputError:
    return InputError(f"There is no {CONFIG} in {Path.cwd()}. Go to a study's folder, or make one with `scop init`.")


def load_config(overrides: dict[str, Any], read_file: bool = True) -> Config:
    """`overrides` holds what Snakemake was given with --config or --configfile, or as a module's config."""
    config = Config()
    if read_file and CONFIG.exists():
        _parse(config)
    elif not overrides:
        raise no_config_here()
    for key, value in deepcopy(overrides).items():
        both = isinstance(value, dict) and isinstance(config[key], dict)
        config.values[key] = config[key] | value if both else value
    if isinstance(config["peaks"], dict) and all(config["peaks"].get(k) is not None for k in ("pvalue", "qvalue")):
        config.complain(("peaks", "pvalue"), "peaks has both pvalue and qvalue. Keep one.")
    config.values = _checked(config.values, schema("config"), (), config)
    return config


def _parse(config: Config) -> None:
    text = "\n".join(read_document(CONFIG).lines())
    try:
        root, values = yaml.compose(text, yaml.SafeLoader), yaml.safe_load(text)
    except (yaml.YAMLError, ValueError) as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
        place = f"{CONFIG}, line {mark.line + 1}" if mark else CONFIG
        raise InputError(
            f"{place}: not valid YAML ({problem}). Write `key: value`, and indent with spaces, not tabs."
        ) from None
    if not isinstance(values, dict):
        raise InputError(f"{CONFIG}, line 1: expected lines of `key: value`, at least samples and genome_size.")
    config.values = values
    for key, line, node in _keys(root, ()):
        if key in config.lines:
            config.complain(key, f"{key[-1]} is set again on line {line}. Keep one.")
        config.lines[key] = line
        if key in (("cobinding",), ("differential",)) and isinstance(node, yaml.SequenceNode):
            # As typed: YAML would turn a group named NO or 010 into something else.
            values[key[0]] = yaml.load(yaml.serialize(node), yaml.BaseLoader)


def _keys(node: yaml.Node | None, above: Key) -> Iterator[tuple[Key, int, yaml.Node]]:
    """Each key of the top two levels, with its line and its value."""
    if isinstance(node, yaml.MappingNode) and len(above) < 2:
        for name, value in node.value:
            key = (*above, str(name.value))
            yield key, name.start_mark.line + 1, value
            yield from _keys(value, key)


def _checked(given: dict[str, Any], rules: dict[str, Any], above: Key, config: Config) -> dict[str, Any]:
    """A value for each key that the rules know. A faulty one is noted in `config`, and gives way to its default."""
    known, checked = rules["properties"], {}
    for name in given:
        if name not in known:
            config.complain((*above, str(name)), f"unknown key '{name}'.{_hint(str(name), above)}")
    for name, rule in known.items():
        key, value = (*above, name), _as_number(given.get(name), rule)
        if "properties" in rule and isinstance(value, dict | None):
            checked[name] = _checked(value or {}, rule, key, config)
        elif value is not None and Draft202012Validator(rule).is_valid(value):
            checked[name] = value
        else:
            checked[name] = _checked({}, rule, key, config) if "properties" in rule else rule.get("default")
            if value is not None or name in rules.get("required", ()):
                stated = "missing" if value is None else repr(given[name])
                config.complain(key, f"{name} is {stated}. It must be {rule['description']}.")
    return checked


def _as_number(value: Any, rule: dict[str, Any]) -> Any:
    """The value as a number, if the rule takes one. YAML reads 2.7e9 and 1e-5 as text."""
    numeric = any(option.get("type") in ("number", "integer") for option in rule.get("anyOf", [rule]))
    if not numeric or not isinstance(value, str | float):
        return value
    try:
        number = float(value)
    except ValueError:
        return value
    if not math.isfinite(number):
        return str(value)  # the schema would let nan pass for a number in any range
    return int(number) if number.is_integer() else number


def _hint(name: str, above: Key) -> str:
    """What an unknown key may have been meant as."""
    top = schema("config")["properties"]
    homes: dict[str, Key] = dict.fromkeys(top, ())
    homes |= {key: (section,) for section, rule in top.items() for key in rule.get("properties", ())}
    if name in homes:
        return f" It belongs under {homes[name][0]}:, indented." if homes[name] else " It belongs at the top level."
    here = [key for key, home in homes.items() if home == above]
    return did_you_mean(name, here) or did_you_mean(name, homes) or f" The keys here are {', '.join(here)}."
