"""A default has one value, wherever it is written."""

import inspect
from dataclasses import is_dataclass
from importlib import import_module

import msgspec
import pytest
import yaml

from scop.jobs import STEPS
from scop.model.conditions.design import SCALES
from scop.records.assays import ASSAYS
from scop.records.summaries.signal import TRACK_UNITS
from scop.settings import FINALS, MODELS, PAIR_REPORTS, PAIRINGS, SELECTS, GroupSettings
from scop.study.config import schema
from tests.support import ROOT

TOP = schema("config")["properties"]
RULES = {name: rule for key in TOP for name, rule in TOP[key].get("properties", {key: TOP[key]}).items()}
# A step takes what the plan makes of these keys: a length or none, local or genome, and the files of the tracks.
RESOLVED_BY_THE_PLAN = ("fragment_length", "background", "tracks")


def defaults_of(function):
    for name, parameter in inspect.signature(function).parameters.items():
        if is_dataclass(parameter.annotation) or isinstance(parameter.annotation, type(msgspec.Struct)):
            yield from defaults_of(parameter.annotation)
        elif parameter.default is not parameter.empty:
            yield name, parameter.default


def test_the_steps_and_their_records_have_the_defaults_of_the_schema():
    steps = [getattr(import_module(f"scop.jobs.{module}"), name) for name, module in STEPS.items()]
    copies = [
        (name, value)
        for function in [*steps, GroupSettings]
        for name, value in defaults_of(function)
        if name in RULES and name not in RESOLVED_BY_THE_PLAN
    ]
    assert copies == [(name, RULES[name].get("default")) for name, _ in copies]
    stated = {name for name, rule in RULES.items() if rule.get("default") is not None}
    only_in_studies = {"cache", "cobinding", "differential", "pseudoreplicates", *RESOLVED_BY_THE_PLAN}
    assert stated - dict(copies).keys() == only_in_studies


def test_the_template_names_every_key_and_sets_it_to_its_default():
    text = (ROOT / "scop/study/templates/config.yaml").read_text()
    assert [name for name in RULES if f"{name}:" not in text and f"or {name}" not in text] == []
    written = yaml.safe_load(text)
    for key, value in written.items():
        for name, setting in value.items() if isinstance(value, dict) else [(key, value)]:
            assert name in schema("config")["required"] or setting == RULES[name]["default"]


@pytest.mark.parametrize(
    ("key", "choices"),
    {
        "model": MODELS,
        "pairing": PAIRINGS,
        "select": SELECTS,
        "final": FINALS,
        "pair_reports": PAIR_REPORTS,
        "scale_by": SCALES,
        "assay": ASSAYS,
        "tracks": TRACK_UNITS,
    }.items(),
)
def test_the_schema_offers_the_choices_of_the_code(key, choices):
    assert set(RULES[key].get("items", RULES[key])["enum"]) == set(choices)
