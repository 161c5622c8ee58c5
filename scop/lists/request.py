"""What the user has said of a list. Whatever they leave out is read from its content."""

from dataclasses import dataclass

from scop.errors import InputError

BETTER = ("high", "low", "far")
HOLDS = ("peaks", "genes")


@dataclass(frozen=True)
class Request:
    rank: str | int | None = None
    better: str | None = None
    holds: str | None = None
    prefer: str | None = None  # the column to try first, where `rank` names none
    otherwise: str | None = None  # the direction of a `rank` whose own direction is unknown
    in_sheet: bool = False  # a study has no flags

    def __post_init__(self) -> None:
        if self.better not in (None, *BETTER):
            raise InputError(f"better is {self.better!r}; it must be high, low or far.")
        if self.holds not in (None, *HOLDS):
            raise InputError(f"holds is {self.holds!r}; it must be peaks or genes.")

    def flag(self, setting: str, value: str = "") -> str:
        """A setting as this user would give it, for a message."""
        if self.in_sheet:
            return f"'{value}' in the sheet's {setting} column" if value else f"the sheet's {setting} column"
        return f"--{setting} {value}".strip()
