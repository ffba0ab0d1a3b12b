"""What the user says about a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypedDict

import numpy as np

from .._common import check
from .._common.options import F, check_fields, fields_of, option, takes
from .._common.types import EvidenceSpec, Node
from ..evidence._attributes import check_evidence
from ..evidence._edges import KINDS
from .words import lookup_key

Columns: TypeAlias = Sequence[str | int | None] | Mapping[str, str | int | None] | None
WordValues: TypeAlias = Mapping[Any, float | tuple[float, float]] | None
_SHAPES = {2: (), 3: ("rating",), 4: ("p", "n"), 5: ("p", "n", "kind")}


class RowOptions(TypedDict, total=False):
    columns: Columns
    scale: tuple[float, float] | None
    values: WordValues
    kind: str | None
    nodetype: Callable[[Any], Node] | None
    target_prefix: str | None
    decimal: str | None
    directed: bool | None
    matrix: bool | None
    skip_missing: bool
    skip_columns: Sequence[str | int] | None
    time_format: str | None


class LogOptions(RowOptions, total=False):
    evidence: EvidenceSpec


class FileOptions(LogOptions, total=False):
    delimiter: str | None
    header: bool | None
    skip: int
    comments: str | None
    encoding: str | None
    sheet: str | int | None
    progress: bool | None


def _scale(name: str, scale: Any) -> tuple[float, float]:
    ends = list(map(check.as_number, scale)) if np.iterable(scale) else []
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < np.inf:
        raise ValueError(f"{name} must be (low, high), low first, got {scale!r}")
    return ends[0], ends[1]


def _values(name: str, values: Any) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if not (isinstance(values, Mapping) and values):
        raise ValueError(f"{name} must be a dict from word to rating, got {values!r}")
    for word, x in values.items():
        is_pair = isinstance(x, tuple | list) and len(x) == 2
        value = tuple(map(check.as_number, x)) if is_pair else check.as_number(x)
        if not np.isfinite(value).all() or (is_pair and np.min(value) < 0):
            raise ValueError(
                f"{name} must give {word!r} a number, or a pair (p, n) of numbers >= "
                f"0, got {x!r}"
            )
        if found.setdefault(lookup_key(word), value) != value:
            raise ValueError(f"{name} has {word!r} twice, since case is ignored")
    return found


def _delimiter(name: str, mark: Any) -> str:
    if mark != "::" and not (
        isinstance(mark, str) and len(mark) == 1 and mark not in '"\r\n'
    ):
        raise ValueError(f"{name} must be one character or '::', got {mark!r}")
    return mark


def _function(name: str, value: Any) -> Any:
    if not callable(value):
        raise ValueError(f"{name} must be a type such as int or str, got {value!r}")
    return value


def _time_format(name: str, value: Any) -> str:
    if isinstance(value, str) and "%" in value:
        return value
    return check.one_of(
        f"{name}, if no pattern,", value, ("s", "ms", "spreadsheet", "counter")
    )


@dataclass(frozen=True)
class ReadingOptions:
    """What the user says about a table. `read_log` describes each option."""

    columns: Columns = None
    scale: tuple[float, float] | None = option(None, _scale)
    values: WordValues = option(None, _values)
    kind: str | None = option(None, partial(check.one_of, choices=KINDS))
    nodetype: Callable[[Any], Node] | None = option(None, _function)
    target_prefix: str | None = None
    decimal: str | None = option(None, partial(check.one_of, choices=(".", ",")))
    directed: bool | None = option(None, check.flag)
    matrix: bool | None = option(None, check.flag)
    skip_missing: bool = option(False, check.flag)
    skip_columns: Any = option(None, lambda _, x: [x] if np.isscalar(x) else list(x))
    time_format: str | None = option(None, _time_format)
    evidence: EvidenceSpec = option(None, check_evidence)
    delimiter: str | None = option(None, _delimiter)
    header: bool | None = option(None, check.flag)
    skip: int = option(0, check.count)
    comments: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    progress: bool | None = option(None, check.flag)

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def asked(self) -> dict[str, Any]:
        """The column that the user gives for each role."""
        given = self.columns
        if isinstance(given, Mapping):
            return dict(given)
        if given is None or isinstance(given, str) or len(given) not in _SHAPES:
            return {}
        return dict(zip(("source", "target", *_SHAPES[len(given)]), given, strict=True))

    @property
    def names_asked(self) -> list[str]:
        return [x for x in self.asked.values() if isinstance(x, str)]

    @property
    def for_things(self) -> dict[str, str]:
        """The options that keep rated things apart from users with the same names."""
        kind = {} if self.kind == "functional" else {"kind": "functional"}
        return kind | {"target_prefix": "item "}


def reading_options(family: Any) -> Callable[[F], F]:
    """A decorator for a function that takes these of the options."""
    return takes(fields_of(ReadingOptions, family))
