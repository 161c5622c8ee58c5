"""What a rule spells as flags is what its step is called with."""

import shlex
from collections.abc import Sequence
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from scop.jobs import STEPS
from scop.jobs.arguments import parse
from scop.settings import Settings
from scop.sources.source import Source
from scop.study.commands import flags, source_from
from tests.support import scop_command

TEXT = st.text(st.characters(exclude_categories=["Cc", "Cs"]), min_size=1) | st.sampled_from(["-dox", "--seed", "null"])


def step(names: list[str], settings: Settings, label: str | None = None, shift: bool = True, more: Sequence[Path] = ()):
    pass


def passed(**values):
    return parse(step, shlex.split(flags(**values)(None)))


@given(st.lists(TEXT, min_size=1, max_size=3), TEXT, st.booleans(), st.floats(1e-300, 1), st.integers(0, 2**63 - 1))
@example(["a", "--"], "--", True, 1, 0)
def test_any_text_and_any_number_arrive_as_they_were(names, label, shift, threshold, seed):
    assert passed(names=names, label=label, shift=shift, threshold=threshold, seed=seed) == {
        "names": names,
        "label": label,
        "shift": shift,
        "settings": Settings(threshold=threshold, seed=seed),
    }


def test_what_is_not_set_is_left_to_the_default():
    assert flags(names=lambda _: ["a", "b c"], label=None, more=[])(None) == "--names a 'b c'"
    assert list(passed(names=["a"], more=["x"])["more"]) == [Path("x")]


@pytest.mark.parametrize("source", [Source("a#b.bam"), Source("a b.bam", "0f" * 16), Source("ENCFF000AAA")])
def test_a_source_keeps_its_checksum(source):
    assert source_from(passed(names=[source])["names"][0]) == source


@pytest.mark.parametrize("name", STEPS)
def test_each_step_explains_its_flags(name):
    assert f"usage: scop step {name} " in scop_command("step", name, "--help")


def test_a_wrong_value_is_named():
    words = ["--sample", "a", "--reads", "a.bam", "--record", "a.json", "--duplicates", "keep", "--min-mapq", "high"]
    assert "--min-mapq high" in scop_command("step", "filter_reads", *words, status=2)
