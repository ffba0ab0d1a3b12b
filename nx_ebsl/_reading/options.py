"""What the user says about a table: the reading options, and their checks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypedDict

import numpy as np

from .._common import check
from .._common.options import F, check_fields, fields_of, option, takes
from .._common.types import EvidenceSpec, Node
from ..evidence import _cells as cells
from ..evidence._attributes import check_evidence
from ..evidence._edges import FUNCTIONAL, KINDS
from .words import lookup_key

ColumnChoice: TypeAlias = (
    Sequence[str | int | None] | Mapping[str, str | int | None] | None
)
WordValues: TypeAlias = Mapping[Any, float | tuple[float, float]] | None

#: The roles in a list of `columns`, by its length.
_ROLES_BY_LENGTH = {
    2: ("source", "target"),
    3: ("source", "target", "rating"),
    4: ("source", "target", "p", "n"),
    5: ("source", "target", "p", "n", "kind"),
}
_TIME_UNITS = ("s", "ms", "spreadsheet", "counter")


class RowOptions(TypedDict, total=False):
    """The options for rows in memory."""

    columns: ColumnChoice
    scale: tuple[float, float] | None
    outcomes: bool | None
    values: WordValues
    missing: Sequence[float | str] | float | str | None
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
    """The options for rows or a graph."""

    evidence: EvidenceSpec


class FileOptions(LogOptions, total=False):
    """The options for a file, which are all that there are."""

    delimiter: str | None
    header: bool | None
    skip: int
    comments: str | None
    encoding: str | None
    sheet: str | int | None
    progress: bool | None


def _check_columns(name: str, columns: Any) -> Any:
    """Refuse a role with several columns. The rest is checked against the table."""
    if not isinstance(columns, Mapping):
        return columns
    roles = list(columns)  # some mappings can hold a key twice
    for role in roles:
        is_several = isinstance(columns[role], list | tuple | set)
        if is_several or roles.count(role) > 1:
            raise ValueError(
                f"{name} must give the {role} one column, by its name or its number, "
                f"got {columns!r}"
            )
    return columns


def _check_scale(name: str, scale: Any) -> tuple[float, float]:
    """The worst and the best rating. The best may be the smaller number."""
    if np.iterable(scale):
        ends = [check.as_number(end) for end in scale]
        if len(ends) == 2 and 0 < abs(ends[1] - ends[0]) < np.inf:
            return ends[0], ends[1]
    raise ValueError(
        f"{name} must be (worst, best), two different finite numbers, got {scale!r}"
    )


def _check_values(name: str, values: Any) -> dict[str, Any]:
    """The rating or the pair (p, n) of each word, by the word's `lookup_key`."""
    if not (isinstance(values, Mapping) and values):
        raise ValueError(f"{name} must be a dict from word to rating, got {values!r}")
    checked: dict[str, Any] = {}
    for word, given in values.items():
        value: Any
        if isinstance(given, tuple | list) and len(given) == 2:
            value = tuple(map(check.as_number, given))
            is_valid = all(0 <= amount < np.inf for amount in value)
        else:
            value = check.as_number(given)
            is_valid = bool(np.isfinite(value))
        if not is_valid:
            raise ValueError(
                f"{name} must give {word!r} a number, or a pair (p, n) of numbers >= "
                f"0, got {given!r}"
            )
        if checked.setdefault(lookup_key(word), value) != value:
            raise ValueError(f"{name} has {word!r} twice, since case is ignored")
    return checked


def _check_missing(name: str, given: Any) -> list[Any]:
    """The codes as a list of plain numbers and texts. An empty cell's code is ""."""
    codes = [given]
    if np.iterable(given) and not isinstance(given, str | bytes | Mapping):
        codes = list(given)
    checked: list[Any] = []
    for code in codes:
        if isinstance(code, np.generic):
            code = code.item()
        if isinstance(code, str | int):
            checked.append(code)
        elif np.ndim(code) == 0 and cells.is_empty(code):
            checked.append("")
        elif not np.iterable(code) and cells.is_number(code):
            checked.append(cells.number(code))
        else:
            raise ValueError(
                f"{name} must be a number or a text, or a list of those, got {given!r}"
            )
    return checked


def _check_skip_columns(name: str, columns: Any) -> list[Any]:
    """A list of columns, also if only one was given."""
    if np.isscalar(columns):
        return [columns]
    return list(columns)


def _check_delimiter(name: str, mark: Any) -> str:
    """One character that is no quote and no line break, or MovieLens's "::"."""
    is_character = isinstance(mark, str) and len(mark) == 1 and mark not in '"\r\n'
    if not (is_character or mark == "::"):
        raise ValueError(f"{name} must be one character or '::', got {mark!r}")
    return mark


def _check_nodetype(name: str, value: Any) -> Any:
    """Anything that can be called on a name."""
    if not callable(value):
        raise ValueError(f"{name} must be a type such as int or str, got {value!r}")
    return value


def _check_time_format(name: str, value: Any) -> str:
    """A pattern for `strptime`, or the unit of times that are numbers."""
    if isinstance(value, str) and "%" in value:
        return value
    return check.one_of(f"{name}, if no pattern,", value, _TIME_UNITS)


@dataclass(frozen=True)
class ReadingOptions:
    """What the user says about a table. `read_log` describes each option."""

    columns: ColumnChoice = option(None, _check_columns)
    scale: tuple[float, float] | None = option(None, _check_scale)
    outcomes: bool | None = option(None, check.flag)
    values: WordValues = option(None, _check_values)
    missing: Any = option(None, _check_missing)
    kind: str | None = option(None, partial(check.one_of, choices=KINDS))
    nodetype: Callable[[Any], Node] | None = option(None, _check_nodetype)
    target_prefix: str | None = None
    decimal: str | None = option(None, partial(check.one_of, choices=(".", ",")))
    directed: bool | None = option(None, check.flag)
    matrix: bool | None = option(None, check.flag)
    skip_missing: bool = option(False, check.flag)
    skip_columns: Any = option(None, _check_skip_columns)
    time_format: str | None = option(None, _check_time_format)
    evidence: EvidenceSpec = option(None, check_evidence)
    delimiter: str | None = option(None, _check_delimiter)
    header: bool | None = option(None, check.flag)
    skip: int = option(0, check.count)
    comments: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    progress: bool | None = option(None, check.flag)

    def __post_init__(self) -> None:
        check_fields(self)
        for code in self.missing or ():
            if lookup_key(code) in (self.values or ()):
                raise ValueError(
                    f"{code!r} is in both missing and values; it either means "
                    "'not rated' or stands for a rating"
                )

    @property
    def asked(self) -> dict[str, Any]:
        """The column that the user gives for each role."""
        given = self.columns
        if isinstance(given, Mapping):
            return dict(given)
        if given is None or isinstance(given, str):
            return {}
        roles = _ROLES_BY_LENGTH.get(len(given), ())
        return dict(zip(roles, given, strict=False))

    @property
    def names_asked(self) -> list[str]:
        """Those of the columns that the user gives by name, and not by number."""
        return [column for column in self.asked.values() if isinstance(column, str)]

    @property
    def for_things(self) -> dict[str, str]:
        """The options that keep rated things apart from users with the same names."""
        if self.kind == FUNCTIONAL:
            return {"target_prefix": "item "}
        return {"kind": FUNCTIONAL, "target_prefix": "item "}

    def is_on_scale(self, ratings: Any) -> Any:
        """Whether a rating, or each of an array, lies between the ends of `scale`."""
        if self.scale is None:
            return False
        return (min(self.scale) <= ratings) & (ratings <= max(self.scale))


def reading_options(family: Any) -> Callable[[F], F]:
    """A decorator for a function that takes these of the options."""
    return takes(fields_of(ReadingOptions, family))
