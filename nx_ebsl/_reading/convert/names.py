"""The nodes that the rows of some tables name."""

import json
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np

from ..._common.types import Ints, Node
from ...evidence import _cells as cells
from ...evidence._numbering import number_rows
from ..spelling import (
    AS_FLOAT,
    Spellings,
    doubt_digits,
    doubt_lists,
    doubt_twins,
    is_name,
)
from ..words import ENDS
from .columns import Columns

#: The types that `write_evidence` spells out.
_TYPES = ["", "int", "str", "json"]
_DECODERS: list[Any] = [lambda x: x, int, str, lambda x: cells.tuples(json.loads(x))]
_PREFIXED = len(_TYPES)


class Names:
    """The `nodes` in order of appearance, and the two `ends` of each row among them."""

    def __init__(self, parts: Sequence[Columns], known: Spellings) -> None:
        self._parts, table, options = parts, parts[-1].table, parts[-1].options
        names, declared = self._distinct(), list(table.nodes)
        doubts = [] if table.ours else doubt_digits(names, min(map(_limit, parts)))
        if untyped := all(x.table.untyped for x in parts):
            names, declared = _as_text(names), _as_text(declared)
        # One text can stand for several nodes: by its type, or as a prefixed thing.
        names, marks = self._marked(names)
        typed = any(x % _PREFIXED for x in marks)
        for i, mark in enumerate(marks if typed else ()):
            problem = f"is not of the type {_TYPES[mark % _PREFIXED]!r}"
            names[i] = self._made(_DECODERS[mark % _PREFIXED], names[i], i, problem)
        things = {i: names[i] for i, mark in enumerate(marks) if mark >= _PREFIXED}
        if things:
            users = {x for i, x in enumerate(names) if i not in things}
            only_things = set(things.values()) - users
            declared = [x for x in declared if x not in only_things]

        places: Any = range(len(names))
        places = [i for i in places if i not in things] if things else places
        found: Any = declared + ([names[i] for i in places] if things else names)
        if untyped and not (typed or table.ours) and options.nodetype in (None, int):
            found = _without_zeros(found)
            things = dict(
                zip(things, _without_zeros(list(things.values())), strict=True)
            )
        if options.nodetype is not None:
            codes = [*[None] * len(declared), *places]
            problem = "does not fit the nodetype"
            pairs = zip(found, codes, strict=True)
            found = [self._made(options.nodetype, *x, problem) for x in pairs]
        elif untyped and not typed:
            found = cells.as_integers(found) or found
        declared, names = found[: len(declared)], found[len(declared) :]
        if things:
            others, size = iter(names), len(names) + len(things)
            prefixed = {i: f"{options.target_prefix}{x}" for i, x in things.items()}
            names = [prefixed[i] if i in things else next(others) for i in range(size)]

        # Two names can turn out to be one node, as 7 and 07 do under nodetype=int.
        self.index, ends = dict(zip(declared + names, count())), self._codes
        self.nodes: list[Node] = list(self.index)
        if declared or len(self.nodes) < len(names):
            self.index = dict(zip(self.nodes, count()))
            ends = np.fromiter(map(self.index.__getitem__, names), np.int32)[ends]
        self.ends: Ints = ends.reshape(-1, 2)

        confirmed = options.nodetype is not None or typed or table.ours
        doubts += doubt_twins(self.nodes, known, among_new=not confirmed)
        doubts += [] if confirmed else doubt_lists(self.index)
        table.doubts += [x.within(table.name) for x in doubts]

    def _distinct(self) -> list[Any]:
        columns = cells.alike([x[end] for x in self._parts for end in ENDS])
        pairs = [np.column_stack(columns[i : i + 2]) for i in range(0, len(columns), 2)]
        for pair, part in zip(pairs, self._parts, strict=True):
            pair[~part.is_edge, 1] = pair[~part.is_edge, 0]
        whole = pairs[0] if len(pairs) == 1 else np.concatenate(pairs)
        self._codes, names = cells.distinct(whole.ravel())
        types = set(map(type, names))
        if not (types <= {int} or (types == {str} and all(map(str.strip, names)))):
            for code in (i for i, name in enumerate(names) if not is_name(name)):
                raise self._error(code, "cannot be the name of a node")
        return names

    def _marked(self, names: list[Any]) -> tuple[list[Any], list[int]]:
        """Each name once for each of its marks, and those; none if all are plain."""
        marks = [_marks(part) for part in self._parts]
        if not any(x.any() for x in marks):
            return names, []
        mark, plain = np.concatenate(marks).ravel(), self._codes
        self._codes, first = number_rows(plain * np.int64(2 * _PREFIXED) + mark)
        return [names[i] for i in plain[first].tolist()], mark[first].tolist()

    def _error(self, code: int, problem: str) -> ValueError:
        row, end = divmod(int((self._codes == code).argmax()), 2)
        for part in self._parts:
            if row < len(part.table):
                break
            row -= len(part.table)
        return part.error(row, ENDS[end], problem)

    def _made(
        self, make: Callable[[Any], Node], name: Any, code: int | None, problem: str
    ) -> Node:
        try:
            hash(node := make(name))
        except (TypeError, ValueError, RecursionError) as error:
            problem += f" ({error})"
        else:
            return node
        if code is None:
            raise self._parts[-1].table.error(f"the node {name!r} {problem}")
        raise self._error(code, problem)


def _limit(part: Columns) -> float:
    """The least id that the source cannot have kept whole."""
    if part.table.untyped and part.table.delimiter is None:
        return 1e15  # a spreadsheet keeps 15 digits
    floats = (np.finfo(part[x].dtype) for x in ENDS if part[x].dtype.kind == "f")
    return min((2.0 ** (x.nmant + 1) for x in floats), default=np.inf)


def _as_text(names: list[Any]) -> list[str]:
    if set(map(type, names)) == {str}:
        return list(map(str.strip, names))
    whole = (int(x) if isinstance(x, float) and x.is_integer() else x for x in names)
    return [str(x).strip() for x in whole]


def _without_zeros(names: list[str]) -> list[str]:
    """Integers that were all written as floats, as by `np.savetxt`."""
    if all(AS_FLOAT.fullmatch(x) and float(x).is_integer() for x in names):
        return [str(int(float(x))) for x in names]
    return names


def _marks(part: Columns) -> Any:
    """For both ends of each row: its type, and whether it gets the prefix."""
    marks = np.zeros((len(part.table), 2), np.int8)
    if part.table.untyped and all(f"{end}_type" in part.roles for end in ENDS):
        known = {name: i for i, name in enumerate(_TYPES)}
        source, target = (
            part.each(f"{end}_type", lambda x: known.get(str(x or "").strip(), -1), int)
            for end in ENDS
        )
        if min(source.min(initial=0), target.min(initial=0)) >= 0 and source.any():
            marks[:] = np.column_stack([source, np.where(part.is_edge, target, source)])
            for i, end in enumerate(ENDS):
                part.require(marks[:, i] > 0, f"{end}_type", "")
    if part.options.target_prefix:
        if part.is_edge.any() and not part.functional.any():
            advice = "{} is for functional edges, and there are none; add {}"
            raise part.table.error("", advice, "target_prefix", {"kind": "functional"})
        marks[part.functional, 1] += _PREFIXED
    return marks
