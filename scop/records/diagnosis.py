"""What went wrong with a group of replicates, if anything did. docs/troubleshooting.md describes each cause."""

from typing import Literal

from msgspec import Struct

type Cause = Literal[
    "sound",
    "unreplicated",
    "bad_input",
    "no_signal",
    "wrong_sample",
    "failed_sample",
    "shallow_sample",
    "low_complexity",
    "thin_control",
    "wide_peaks",
    "weak_signal",
]
_TONES = {"sound": "good", "unreplicated": "plain"} | dict.fromkeys(
    ("shallow_sample", "low_complexity", "thin_control", "wide_peaks", "weak_signal"), "fair"
)


class Diagnosis(Struct, kw_only=True):
    """Programs decide by the cause. The sentences are for people, and may be reworded."""

    cause: Cause
    samples: list[str] = []  # those at fault, if it is not the whole group
    headline: str  # what happened
    evidence: list[str] = []
    advice: str = ""
    reconciled: list[str] = []  # why other checks seem to say something else

    @property
    def tone(self) -> str:
        """good, fair, bad or plain: how a page colours it."""
        return _TONES.get(self.cause, "bad")
