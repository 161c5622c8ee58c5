"""The settings of a comparison: one name and one default for the flag, the argument and the key."""

from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Literal, get_args

from scop.errors import InputError

type Pairing = Literal["auto", "summits", "summits_first", "intervals", "domains"]

MODELS = ("correlated", "paper")
KINDS = ("replicates", "cobinding")
PAIRINGS: tuple[Pairing, ...] = get_args(Pairing.__value__)
FINALS = ("joint", "best_pair")
PAIR_REPORTS = ("auto", "full")
MOST_WITH_FULL_PAIRS = 6  # replicates, which make 15 pairs


@dataclass(frozen=True)
class Settings:
    kind: str = "replicates"
    model: str = "correlated"
    window: int = 150
    threshold: float = 0.05
    bootstrap: int = 50
    seed: int = 0
    cutoff: float = 0.05
    pairing: str = "auto"

    def __post_init__(self) -> None:
        checks = {
            "kind": (self.kind in KINDS, " or ".join(KINDS)),
            "model": (self.model in MODELS, " or ".join(MODELS)),
            "window": (within(self.window, Integral, 1, 10**7), "a whole number from 1 to 10,000,000"),
            "threshold": (within(self.threshold, Real, 1e-300, 1), "a number above 0 and at most 1"),
            "bootstrap": (within(self.bootstrap, Integral, 0, 10**4), "a whole number from 0 to 10,000"),
            "seed": (within(self.seed, Integral, 0, 2**63), "a whole number, 0 or more"),
            "cutoff": (within(self.cutoff, Real, 1e-300, 1), "a number above 0 and at most 1"),
            "pairing": (self.pairing in PAIRINGS, f"one of {', '.join(PAIRINGS)}"),
        }
        for field in fields(self):
            value, (valid, expected) = getattr(self, field.name), checks[field.name]
            if not valid:
                raise InputError(f"{field.name} is {value!r}; it must be {expected}.")
            # NumPy's scalars become Python's, which JSON can store.
            object.__setattr__(self, field.name, type(getattr(Settings, field.name))(value))


@dataclass(frozen=True)
class JointSettings:
    """What three or more replicates add."""

    at_least: int = 2
    final: str = "joint"
    pair_reports: str = "auto"

    def __post_init__(self) -> None:
        if not within(self.at_least, Integral, 2, 10**6):
            raise InputError(f"at_least is {self.at_least!r}; it must be a whole number of replicates, 2 or more.")
        object.__setattr__(self, "at_least", int(self.at_least))

    def require_enough(self, lists: int) -> None:
        if self.at_least > lists:
            raise InputError(f"at_least is {self.at_least}, but there are {lists} lists. Lower it, or give more lists.")

    def brief_pairs(self, replicates: int) -> bool:
        """Pairs grow as the square of the replicates. Of many, they go without their slow bands and figures."""
        return self.pair_reports == "auto" and replicates > MOST_WITH_FULL_PAIRS


def has_joint_fit(lists: int, kind: str, model: str) -> bool:
    return lists > 2 and kind == "replicates" and model != "paper"


def within(value: float, kind: type, low: float, high: float) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and low <= value <= high


DEFAULTS = Settings()
JOINT_DEFAULTS = JointSettings()
