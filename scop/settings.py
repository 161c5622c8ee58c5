"""The settings of a comparison: one name and one default for the flag, the argument and the key."""

import math
import re
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Literal, get_args

from scop.errors import InputError

type Kind = Literal["replicates", "cobinding"]
type Model = Literal["correlated", "paper"]
type Pairing = Literal["auto", "summits", "summits_first", "intervals", "domains"]
type Select = Literal["repeat", "cop"]
type Final = Literal["joint", "best_pair"]
type PairReports = Literal["auto", "full"]

KINDS: tuple[Kind, ...] = get_args(Kind.__value__)
MODELS: tuple[Model, ...] = get_args(Model.__value__)
PAIRINGS: tuple[Pairing, ...] = get_args(Pairing.__value__)
SELECTS: tuple[Select, ...] = get_args(Select.__value__)
FINALS: tuple[Final, ...] = get_args(Final.__value__)
PAIR_REPORTS: tuple[PairReports, ...] = get_args(PairReports.__value__)


@dataclass(frozen=True)
class Settings:
    """How one comparison is made, whatever the number of its lists."""

    kind: Kind = "replicates"
    model: Model = "correlated"
    window: int = 150
    threshold: float = 0.05
    bootstrap: int = 50
    seed: int = 0
    cutoff: float = 0.05
    pairing: Pairing = "auto"
    select: Select = "repeat"
    lone_peaks: bool = True
    at_least: int | str = 2  # a number of lists, or a share of them such as "50%"

    def __post_init__(self) -> None:
        if isinstance(self.at_least, str) and self.at_least.isdecimal():  # as typed after a flag
            object.__setattr__(self, "at_least", int(self.at_least))
        checks = {
            "kind": (self.kind in KINDS, " or ".join(KINDS)),
            "model": (self.model in MODELS, " or ".join(MODELS)),
            "window": (within(self.window, Integral, 1, 10**7), "a whole number from 1 to 10,000,000"),
            "threshold": (within(self.threshold, Real, 1e-300, 1), "a number above 0 and at most 1"),
            "bootstrap": (within(self.bootstrap, Integral, 0, 10**4), "a whole number from 0 to 10,000"),
            "seed": (within(self.seed, Integral, 0, 2**63), "a whole number, 0 or more"),
            "cutoff": (within(self.cutoff, Real, 1e-300, 1), "a number above 0 and at most 1"),
            "pairing": (self.pairing in PAIRINGS, f"one of {', '.join(PAIRINGS)}"),
            "select": (self.select in SELECTS, " or ".join(SELECTS)),
            "lone_peaks": (self.lone_peaks in (True, False), "true or false"),
            "at_least": (
                within(self.at_least, Integral, 2, 10**6) or _percentage(self.at_least) is not None,
                "a whole number of replicates, 2 or more, or a share of them such as 50%",
            ),
        }
        for field in fields(self):
            value, (valid, expected) = getattr(self, field.name), checks[field.name]
            if not valid:
                raise InputError(f"{field.name} is {value!r}; it must be {expected}.")
            # NumPy's scalars become Python's, which JSON can store.
            plain_type = str if isinstance(value, str) else type(getattr(Settings, field.name))
            object.__setattr__(self, field.name, plain_type(value))

    def lists_needed(self, lists: int) -> int:
        """`at_least` as a number of these lists. A share is rounded up, and is never under 2."""
        if (percentage := _percentage(self.at_least)) is not None:
            return max(math.ceil(percentage * lists / 100), 2)
        if int(self.at_least) > lists:
            raise InputError(f"at_least is {self.at_least}, but there are {lists} lists. Lower it, or give more lists.")
        return int(self.at_least)


@dataclass(frozen=True)
class GroupSettings:
    """What is made of a group of three or more replicates, beside their joint fit."""

    final: Final = "joint"
    pair_reports: PairReports = "auto"


def within(value: object, kind: type, low: float, high: float) -> bool:
    """Whether `value` is a number of this kind, from `low` to `high`."""
    if not isinstance(value, kind) or isinstance(value, bool):
        return False
    return isinstance(value, Real) and not value < low and bool(value <= high)


def _percentage(value: object) -> float | None:
    """The number in text such as "50%", if it is above 0 and at most 100."""
    if isinstance(value, str) and re.fullmatch(r"\d+(\.\d+)? ?%", value) and 0 < float(value[:-1]) <= 100:
        return float(value[:-1])
    return None


DEFAULTS = Settings()
GROUP_DEFAULTS = GroupSettings()
