"""A step's flags, from its function's signature: `min_mapq: int` is `--min-mapq N`.

A list takes any number of values. An argument that is a record, such as `Settings`, gets a flag for each field.
"""

import inspect
import re
from argparse import SUPPRESS, ArgumentParser
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from typing import Any, get_origin

import msgspec

# Some releases of argparse drop the value of `--label=--`. No real argument can hold a NUL, so one shields it.
_SHIELD = "\0"


def parse(step: Callable[..., None], words: Sequence[str]) -> dict[str, Any]:
    """The arguments to call `step` with."""
    parser = ArgumentParser(
        f"scop step {step.__name__}", description=step.__doc__, argument_default=SUPPRESS, allow_abbrev=False
    )
    _add_flags(parser, step)
    given = vars(parser.parse_args([re.sub(r"^(--[\w-]+=)--$", rf"\1{_SHIELD}--", word) for word in words]))
    try:
        return _arguments(step, given)
    except msgspec.ValidationError as error:
        parser.error(str(error))


def _unshielded(value: str) -> str:
    return value.removeprefix(_SHIELD)


def _is_record(kind: Any) -> bool:
    return is_dataclass(kind) or isinstance(kind, type(msgspec.Struct))


def _add_flags(parser: ArgumentParser, function: Any) -> None:
    for name, parameter in inspect.signature(function).parameters.items():
        flag, required = "--" + name.replace("_", "-"), parameter.default is parameter.empty
        if _is_record(parameter.annotation):
            _add_flags(parser, parameter.annotation)
        elif get_origin(parameter.annotation) in (list, tuple, Sequence):
            parser.add_argument(flag, type=_unshielded, required=required, nargs="*", action="extend")
        else:
            parser.add_argument(flag, type=_unshielded, required=required)


def _arguments(function: Any, given: dict[str, Any]) -> dict[str, Any]:
    arguments = {}
    for name, parameter in inspect.signature(function).parameters.items():
        kind = parameter.annotation
        if _is_record(kind):
            arguments[name] = kind(**_arguments(kind, given))
        elif name in given:
            try:
                arguments[name] = msgspec.convert(given[name], kind, strict=False, dec_hook=lambda to, text: to(text))
            except msgspec.ValidationError as error:
                raise msgspec.ValidationError(f"--{name.replace('_', '-')} {given[name]}: {error}") from None
    return arguments
