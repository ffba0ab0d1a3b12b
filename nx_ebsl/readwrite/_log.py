"""A log of ratings whose columns are known: its cells, read and checked."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Node
from ..evidence._edges import FUNCTIONAL, KINDS
from . import _cells
from ._columns import VALUES

#: The columns of `write_evidence`. It leaves out the last two where it can.
HEADER = ["source", "target", "p", "n", "kind", "source_type", "target_type"]
#: The kind of a row that only names a node without edges.
LONE_NODE = "node"


@dataclass(frozen=True)
class Meaning:
    """The user's word on what the cells of a log mean."""

    scale: tuple[float, float] | None = None
    kind: str | None = None
    target_prefix: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        check.one_of("kind", self.kind, (None, *KINDS))
        check.one_of("decimal", self.decimal, (None, ".", ","))
        if self.scale is not None:
            ends = (
                list(map(check.as_number, self.scale))
                if np.iterable(self.scale)
                else []
            )
            if len(ends) != 2 or not 0 < ends[1] - ends[0] < np.inf:
                raise ValueError(
                    f"scale must be (low, high), low first, got {self.scale!r}"
                )


@dataclass
class Log:
    """Cells by role, with what is needed to say where a bad one stands."""

    name: str
    cells: dict[str, list[Any]]
    #: The line or row number of each entry, and the word for it.
    numbers: Sequence[int]
    unit: str
    meaning: Meaning
    #: Whether names are text from a file, in which 7 stands for a number.
    from_text: bool = False
    #: Whether a program wrote them, so that two which look alike are meant to differ.
    exact_names: bool = False
    both_ways: bool = False
    #: Whether 1.234 might be a whole number, as it is where semicolons are usual.
    suspect_points: bool = False
    #: How the log was understood, and what was guessed.
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def error(self, i: Any, role: str, problem: str) -> ValueError:
        cell = self.cells[role][i]
        what = (
            f"is empty ({cell!r})" if _cells.is_empty(cell) else f"{cell!r} {problem}"
        )
        if self.from_text and self.numbers[i] == 1:
            what += "; if this line is a title, pass over it with skip="
        return ValueError(
            f"{self.name}, {self.unit} {self.numbers[i]}: the {role} {what}"
        )

    def _require(self, good: Bools, role: str, problem: str) -> None:
        if not good.all():
            raise self.error(good.argmin(), role, problem)

    def kinds(self) -> tuple[Bools, Bools]:
        """Which entries are edges, and which are functional."""
        given = self.meaning.kind
        if "kind" not in self.cells:
            is_edge = np.ones(len(self.numbers), dtype=bool)
            return is_edge, is_edge & (given == FUNCTIONAL)
        column = np.array(list(map(str, self.cells["kind"])), dtype=object)
        is_edge, functional = np.ones((2, len(column)), dtype=bool)
        for cell in dict.fromkeys(column):
            rows, kind = column == cell, _cells.kind_of(cell)
            if cell == LONE_NODE and all(
                _cells.is_empty(self.cells["target"][i]) for i in np.flatnonzero(rows)
            ):
                is_edge[rows] = False
            elif kind is None:
                raise self.error(rows.argmax(), "kind", "is not referral or functional")
            elif given not in (None, kind):
                raise self.error(rows.argmax(), "kind", f"contradicts kind={given!r}")
            functional[rows] = kind == FUNCTIONAL
        return is_edge, functional

    def evidence(self, is_edge: Bools) -> tuple[Floats, Floats]:
        scale = self.meaning.scale
        roles = [role for role in VALUES if role in self.cells]
        if scale is not None and roles != ["rating"]:
            raise ValueError(
                f"{self.name}: scale= needs a column of ratings, and there is none"
            )
        decimal = self.meaning.decimal or self._decimal_mark(roles)
        if decimal == ",":
            self.notes.append("decimal commas")
        values = {
            "p": np.full(len(is_edge), 0.0 if roles else 1.0),
            "n": np.zeros(len(is_edge)),
        }
        for role in roles:
            values[role] = np.where(
                is_edge, _cells.numbers(self.cells[role], decimal), 0
            )
            self._require(np.isfinite(values[role]), role, "is not a finite number")
        if "rating" not in values:
            for role in roles:
                self._require(
                    values[role] >= 0,
                    role,
                    "is negative; for a signed rating, set columns=",
                )
            return values["p"], values["n"]

        rating = values["rating"]
        if scale is None:
            self._doubt_stars(np.unique(rating[is_edge]))
            return np.maximum(rating, 0), np.maximum(-rating, 0)
        low, high = map(float, scale)
        inside = (low <= rating) & (rating <= high)
        self._require(
            inside | ~is_edge, "rating", f"is outside the scale {low:g} to {high:g}"
        )
        self.notes.append(f"ratings on a scale of {low:g} to {high:g}")
        return (rating - low) / (high - low), (high - rating) / (high - low)

    def _decimal_mark(self, roles: list[str]) -> str:
        cells = chain.from_iterable(self.cells[role] for role in roles)
        texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
        decimal, doubtful = _cells.decimal_mark(texts, self.suspect_points)
        for role in roles if doubtful else ():
            if doubtful in self.cells[role]:
                problem = (
                    "has a decimal mark or a thousands mark; settle it with decimal="
                )
                raise self.error(self.cells[role].index(doubtful), role, problem)
        return decimal

    def _doubt_stars(self, levels: Floats) -> None:
        if len(levels) < 2 or (levels % 0.5).any():
            return
        low, high = levels[0], levels[-1]
        if low >= 0 and 1 <= high <= 10:
            self.doubts.append(
                f"{self.name}: the ratings, {low:g} to {high:g}, look like stars, but "
                "were read as amounts of positive evidence, so that even 1 star is "
                "praise; for stars, give scale=(low, high)"
            )

    def names(self, role: str, wanted: Bools) -> list[Any]:
        """The names in a column, checked where `wanted`, and typed if told how."""
        names = self.cells[role]
        if self.from_text:
            names = list(map(str.strip, names))
        try:
            suspect = (
                "" in names if self.from_text else any(map(_cells.is_empty, set(names)))
            )
        except TypeError:
            suspect = True
        for i in np.flatnonzero(wanted).tolist() if suspect else ():
            if _cells.is_empty(names[i]) or not _is_hashable(names[i]):
                raise self.error(i, role, "cannot be the name of a node")
        if self.typed:
            names = [
                self._typed(role, i, x) if wanted[i] else x for i, x in enumerate(names)
            ]
        return names

    @property
    def typed(self) -> bool:
        """Whether there are type columns, and they are those of `write_evidence`."""
        columns = (
            self.cells.get(f"{end}_type", [None]) for end in ("source", "target")
        )
        return (
            self.from_text
            and all(set(x) <= {*_DECODERS, ""} for x in columns)
            and any(self.cells["source_type"])
        )

    def _typed(self, role: str, i: int, text: str) -> Node:
        name = self.cells[f"{role}_type"][i]
        try:
            node = _DECODERS[name](text)
            hash(node)
        except (KeyError, TypeError, ValueError, RecursionError):
            raise self.error(i, role, f"is not of the type {name!r}") from None
        return node


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


_DECODERS: dict[str, Callable[[str], Any]] = {
    "int": int,
    "str": str,
    "json": lambda text: _tuples(json.loads(text)),
}
