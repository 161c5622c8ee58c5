"""The settings of a comparison: one name and one default for the flag, the argument and the key."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from scop.errors import InputError

MODELS = ("correlated", "paper")
KINDS = ("replicates", "cobinding")
PAIRINGS = ("auto", "summits", "intervals", "domains")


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


def within(value: float, kind: type, low: float, high: float) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and low <= value <= high


DEFAULTS = Settings()
