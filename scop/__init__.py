"""SCOP: compare two ranked genomic lists, keeping the loci that only one of them reports.

The public interface is `__all__`. Every submodule is private and may change in any release.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from scop.errors import FitError, InputError, ScopError

if _TYPE_CHECKING:
    from scop.api.comparisons import Result, combine, compare
    from scop.api.conditions import diff
    from scop.api.load import load
    from scop.api.patterns import patterns
    from scop.api.screen import screen
    from scop.model.pair.fitting import Fit, fit

__version__ = "0.3.0"
__all__ = [
    "Fit",
    "FitError",
    "InputError",
    "Result",
    "ScopError",
    "combine",
    "compare",
    "diff",
    "fit",
    "load",
    "patterns",
    "screen",
]

# pandas and SciPy take most of a second to import, which `scop --help` and most jobs need not pay.
_HOMES = {
    "combine": "scop.api.comparisons",
    "compare": "scop.api.comparisons",
    "diff": "scop.api.conditions",
    "patterns": "scop.api.patterns",
    "Fit": "scop.model.pair.fitting",
    "fit": "scop.model.pair.fitting",
    "Result": "scop.api.comparisons",
    "load": "scop.api.load",
    "screen": "scop.api.screen",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'scop' has no attribute {name!r}")
    return getattr(_import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
