"""The evidence, kinds and times in a table whose layout is known."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._common.types import Bools, Floats
from .._edges import FUNCTIONAL
from .._times import Times
from . import cells, words
from .table import Hints, Table
from .words import VALUES

#: The kind of a row that only names a node without edges.
LONE_NODE = "node"


class Values:
    """Reads the columns of a table by their roles, and says where a bad cell stands."""

    def __init__(self, table: Table, roles: dict[str, int], hints: Hints) -> None:
        self.table, self.roles, self.hints = table, roles, hints

    def column(self, role: str) -> cells.Column:
        return self.table.columns[self.roles[role]]

    def _name(self, role: str) -> str:
        header = self.table.header
        return (
            words.word(header[self.roles[role]])
            if header and role in self.roles
            else ""
        )

    def error(self, row: Any, role: str, problem: str, advice: str = "") -> ValueError:
        cell, table = cells.at(self.column(role), row), self.table
        what = f"is empty ({cell!r})" if cells.is_empty(cell) else f"{cell!r} {problem}"
        if table.unit == "line" and table.numbers[row] == 1:
            advice += "; if this line is a title, pass over it with skip=1"
        return ValueError(f"{table.where(row)}: the {role} {what}{advice}")

    def _require(self, good: Bools, role: str, problem: str) -> None:
        if not good.all():
            raise self.error(good.argmin(), role, problem)

    def each(self, role: str, meaning: Callable[[Any], Any], dtype: type = bool) -> Any:
        codes, found = cells.distinct(self.column(role))
        return np.array(list(map(meaning, found)), dtype=dtype)[codes]

    def missing(self) -> Bools:
        """The rows that are edges, but lack their evidence."""
        missing = np.zeros(len(self.table), dtype=bool)
        for role in self.roles.keys() & VALUES:
            missing |= self.each(role, cells.is_missing)
        return missing & self.kinds()[0]

    def kinds(self) -> tuple[Bools, Bools]:
        """Which rows are edges, and which are functional."""
        given, size = self.hints.kind, len(self.table)
        if "kind" not in self.roles:
            return np.ones(size, dtype=bool), np.full(size, given == FUNCTIONAL)
        codes, found = cells.distinct(self.column("kind"))
        said = list(map(words.said, found))
        if self.table.header is not None:
            said = [x or given or "referral" for x in said]

        def among(*kinds: str | None) -> Bools:
            return np.array([x in kinds for x in said], dtype=bool)[codes]

        lone = among(LONE_NODE)
        if lone.any():
            lone &= self.each("target", cells.is_empty)
        self._require(
            lone | among("referral", FUNCTIONAL),
            "kind",
            "is not referral or functional",
        )
        if given:
            self._require(lone | among(given), "kind", f"contradicts kind={given!r}")
        return ~lone, among(FUNCTIONAL)

    def both_ways(self) -> Bools:
        name = self._name("direction")
        meanings = dict(words.BOTH_WAYS)
        if name in ("directed", "undirected"):
            meanings |= {
                x: yes == (name == "undirected") for x, yes in words.TRUTH.items()
            }
        found = self.each("direction", lambda x: meanings.get(words.said(x), -1), int)
        self._require(found >= 0, "direction", "is not directed or undirected")
        return found > 0

    def evidence(self, is_edge: Bools) -> tuple[Floats, Floats]:
        scale, size = self.hints.scale, len(is_edge)
        values = self._numbers([role for role in VALUES if role in self.roles], is_edge)
        if scale is not None and (list(values) != ["rating"] or "sign" in self.roles):
            raise self.table.unclear(
                "scale= needs a column of ratings, with no signs beside it"
            )
        if "p" in values or "n" in values:
            if "sign" in self.roles:
                raise self.table.unclear("a sign goes with a rating, not with p and n")
            for role, amounts in values.items():
                self._require(
                    amounts >= 0, role, "is negative; for a signed rating, set columns="
                )
            return values.get("p", np.zeros(size)), values.get("n", np.zeros(size))

        rating = values["rating"] if values else np.ones(size)
        if "sign" in self.roles:
            sign = np.where(is_edge, self.each("sign", words.sign_of, float), 1)
            self._require(~np.isnan(sign), "sign", "is neither positive nor negative")
            self._require(
                (rating >= 0) | (sign < 0), "sign", "contradicts the negative rating"
            )
            rating = sign * abs(rating)
        elif scale is None and not (
            self.table.exact or self._name("rating") == "weight"
        ):
            self._doubt_stars(rating[is_edge])
        if scale is None:
            return np.maximum(rating, 0) + 0.0, np.maximum(-rating, 0) + 0.0
        low, high = scale
        inside = (low <= rating) & (rating <= high)
        self._require(
            inside | ~is_edge, "rating", f"is outside the scale {low:g} to {high:g}"
        )
        self.table.notes.append(f"ratings on a scale of {low:g} to {high:g}")
        return (rating - low) / (high - low), (high - rating) / (high - low)

    def _numbers(self, roles: list[str], is_edge: Bools) -> dict[str, Floats]:
        coded = {
            x: cells.distinct(self.column(x))
            for x in roles
            if self.column(x).dtype.kind not in "biuf"
        }
        decimal = self.hints.decimal or self._decimal_mark(coded)
        if decimal == ",":
            self.table.notes.append("decimal commas")
        values = {}
        for role in roles:
            if role in coded:
                codes, found = coded[role]
                values[role] = cells.numbers(found, decimal)[codes]
            else:
                values[role] = self.column(role).astype(float)
            values[role][~is_edge] = 0
            if not (finite := np.isfinite(values[role])).all():
                advice = ""
                if cells.is_missing(cells.at(self.column(role), finite.argmin())):
                    advice = (
                        "; to leave out and count such rows, pass skip_missing=True"
                    )
                    if role != "rating" and self.table.delimiter is None:
                        advice += ", or make it 0 with fillna(0)"
                raise self.error(
                    finite.argmin(), role, "is not a finite number", advice
                )
        return values

    def _decimal_mark(self, coded: dict[str, tuple[Any, list[Any]]]) -> str:
        texts = [x for _, found in coded.values() for x in found if isinstance(x, str)]
        # 1.234 might be a whole number where semicolons are usual.
        decimal, doubtful = cells.decimal_mark(texts, self.table.delimiter == ";")
        for role, (codes, found) in coded.items() if doubtful else ():
            if doubtful in found:
                raise self.error(
                    (codes == found.index(doubtful)).argmax(),
                    role,
                    "has a decimal mark or a thousands mark; settle it with "
                    "decimal='.' or decimal=','",
                )
        return decimal

    def _doubt_stars(self, ratings: Floats) -> None:
        low, high = ratings.min(initial=np.inf), ratings.max(initial=0)
        if 0 <= low < high and 1 <= high <= 10 and not (ratings % 0.5).any():
            self.table.doubt(
                f"the ratings, {low:g} to {high:g}, look like stars, but were read as "
                "amounts of positive evidence, so that even 1 star is praise; for "
                "stars, give scale=(low, high)"
            )

    def times(self) -> Times | None:
        """The times, which are read only once somebody asks for them."""
        if "time" not in self.roles:
            return None
        table = self.table
        column = self.column("time").copy()  # the user may edit theirs
        if "clock" in self.roles:
            pairs = zip(
                cells.listed(column), cells.listed(self.column("clock")), strict=True
            )
            column = cells.of_text([f"{day} {clock}" for day, clock in pairs])
        names = table.header or [""] * len(table.columns)
        name, problem = self._name("time"), ""
        if "rival time" in self.roles:
            first, second = (
                names[self.roles[x]] or self.roles[x] for x in ("time", "rival time")
            )
            problem = (
                f"{table.name}: both {first!r} and {second!r} could be the time; name "
                "it in columns="
            )
        form = self.hints.time_format or ("counter" if name == "counter" else None)
        where = f"{table.name}, {table.unit}"
        return Times(column, table.numbers, where, form, "date" in name, problem)
