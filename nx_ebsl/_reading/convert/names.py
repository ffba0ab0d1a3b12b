"""The nodes that the rows of some tables name.

A name is what stands in a cell. It becomes a node by the type that `write_evidence`
gave it, by the options `nodetype` and `target_prefix`, or as an integer if all are.
Each distinct name is worked on once, however many rows have it.
"""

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
    digit_warnings,
    is_name,
    list_warnings,
    twin_warnings,
)
from ..words import ENDS
from .columns import Columns


def _from_json(text: str) -> Node:
    """A node that `write_evidence` wrote as JSON."""
    return cells.tuples(json.loads(text))


#: The types that `write_evidence` spells out, and how each is read.
_DECODERS: dict[str, Callable[[Any], Node]] = {
    "int": int,
    "str": str,
    "json": _from_json,
}
#: Each end of each row has a small number, its *mark*. That is the position of its
#: type here, with `_PREFIXED` added if the option `target_prefix` applies to it.
_TYPES = ["", *_DECODERS]
_PREFIXED = len(_TYPES)
_MARK_COUNT = 2 * _PREFIXED
#: A spreadsheet keeps 15 digits of a number.
_SPREADSHEET_LIMIT = 1e15


def nodes_of(
    parts: Sequence[Columns], known: Spellings
) -> tuple[list[Node], dict[Node, int], Ints]:
    """The nodes in order of appearance, the position of each, and each row's two ends.

    `known` has the spellings of the names that are in a log already.
    """
    table = parts[-1].table
    names = _NodeNumbering(parts)
    warnings = []
    if not table.ours:
        warnings += digit_warnings(names.names, min(map(_least_rounded_id, parts)))
    names.make_nodes()
    nodes, positions, ends = names.numbered()

    is_confirmed = table.options.nodetype is not None or names.have_types or table.ours
    warnings += twin_warnings(nodes, known, among_new=not is_confirmed)
    if not is_confirmed:
        warnings += list_warnings(positions)
    table.warnings += [warning.within(table.name) for warning in warnings]
    return nodes, positions, ends


class _NodeNumbering:
    """The distinct names in some tables, as they are turned into nodes step by step."""

    def __init__(self, parts: Sequence[Columns]) -> None:
        self.parts = parts
        self.table = parts[-1].table
        self.are_text = all(part.table.untyped for part in parts)
        self.have_types = False
        #: The names that come first, whether they have edges or not.
        self.declared = list(self.table.nodes)
        #: Which of the `names` each end has: row 0's source and target, then row 1's.
        self.which, self.names = cells.distinct(_all_ends(parts))
        self._check_names()

    def _check_names(self) -> None:
        """Refuse a cell that is empty, or that cannot be the key of a dict."""
        types = set(map(type, self.names))
        if types <= {int} or (types == {str} and all(map(str.strip, self.names))):
            return  # the usual cases, which need no look at each name
        for i, name in enumerate(self.names):
            if not is_name(name):
                raise self._error(i, "cannot be the name of a node")

    def make_nodes(self) -> None:
        """Replace each of the `names`, and of the `declared` ones, by its node."""
        if self.are_text:
            self.names = _as_text(self.names)
            self.declared = _as_text(self.declared)
        marks = self._split_by_marks()
        self._decode(marks)
        things = [i for i, mark in enumerate(marks) if mark >= _PREFIXED]
        if not things:
            self.names = self._converted(self.names, range(len(self.names)))
            return

        users = [i for i, mark in enumerate(marks) if mark < _PREFIXED]
        user_names = [self.names[i] for i in users]
        thing_names = [self.names[i] for i in things]
        # A matrix declares the labels of its columns, but those now have the prefix.
        only_things = set(thing_names) - set(user_names)
        self.declared = [name for name in self.declared if name not in only_things]
        for i, node in zip(users, self._converted(user_names, users), strict=True):
            self.names[i] = node
        if self._may_be_floats():
            thing_names = _without_zeros(thing_names)
        for i, name in zip(things, thing_names, strict=True):
            self.names[i] = f"{self.table.options.target_prefix}{name}"

    def _split_by_marks(self) -> list[int]:
        """List each name once for each of its marks, and give those; none if all are 0.

        One text can stand for several nodes: by its type, or as a user and a thing.
        """
        marks_by_part = [_marks(part) for part in self.parts]
        if not any(marks.any() for marks in marks_by_part):
            return []
        marks = np.concatenate(marks_by_part).ravel()
        unmarked = self.which
        self.which, first = number_rows(unmarked * np.int64(_MARK_COUNT) + marks)
        self.names = [self.names[i] for i in unmarked[first].tolist()]
        return marks[first].tolist()

    def _decode(self, marks: list[int]) -> None:
        """Give each name the type that its mark says, if any."""
        for i, mark in enumerate(marks):
            type_name = _TYPES[mark % _PREFIXED]
            if type_name:
                self.have_types = True
                problem = f"is not of the type {type_name!r}"
                decode = _DECODERS[type_name]
                self.names[i] = self._made(decode, self.names[i], i, problem)

    def _may_be_floats(self) -> bool:
        """Whether a name such as "7.0" may stand for the integer 7."""
        if not self.are_text or self.have_types or self.table.ours:
            return False
        return self.table.options.nodetype in (None, int)

    def _converted(self, names: list[Any], places: Sequence[int]) -> list[Node]:
        """Some of the names, from these `places`, as `nodetype` or as integers.

        The `declared` names are converted with them, since all get one type or none.
        """
        nodetype = self.table.options.nodetype
        declared_count = len(self.declared)
        nodes = self.declared + names
        if self._may_be_floats():
            nodes = _without_zeros(nodes)
        if nodetype is not None:
            all_places = [None] * declared_count + list(places)
            nodes = [
                self._made(nodetype, name, place, "does not fit the nodetype")
                for name, place in zip(nodes, all_places, strict=True)
            ]
        elif self.are_text and not self.have_types:
            integers = cells.as_integers(nodes)
            if integers is not None:
                nodes = integers
        self.declared = nodes[:declared_count]
        return nodes[declared_count:]

    def numbered(self) -> tuple[list[Node], dict[Node, int], Ints]:
        """The distinct nodes, the position of each, and each row's ends among them."""
        positions = dict(zip(self.declared + self.names, count()))
        nodes = list(positions)
        ends = self.which
        # Two names can turn out to be one node, as 7 and 07 do under nodetype=int.
        if self.declared or len(nodes) < len(self.names):
            positions = dict(zip(nodes, count()))
            moved = np.fromiter(map(positions.__getitem__, self.names), np.int32)
            ends = moved[ends]
        return nodes, positions, ends.reshape(-1, 2)

    def _made(
        self, make: Callable[[Any], Node], name: Any, place: int | None, problem: str
    ) -> Node:
        """The node that a function makes of a name. A declared name has no `place`."""
        try:
            node = make(name)
            hash(node)
        except (TypeError, ValueError, RecursionError) as error:
            problem = f"{problem} ({error})"
            if place is None:
                raise self.table.error(f"the node {name!r} {problem}") from None
            raise self._error(place, problem) from None
        return node

    def _error(self, place: int, problem: str) -> ValueError:
        """An error for the first cell that holds one of the `names`."""
        row, end = divmod(int((self.which == place).argmax()), 2)
        for part in self.parts:
            if row < len(part.table):
                break
            row -= len(part.table)
        return part.error(row, ENDS[end], problem)


def _all_ends(parts: Sequence[Columns]) -> cells.Column:
    """One column with the source and the target of each row in turn."""
    columns = cells.alike([part[end] for part in parts for end in ENDS])
    pairs = []
    for part, source, target in zip(parts, columns[::2], columns[1::2], strict=True):
        pair = np.column_stack([source, target])
        is_lone = ~part.is_edge
        pair[is_lone, 1] = pair[is_lone, 0]  # a lone node's row has no target
        pairs.append(pair)
    if len(pairs) == 1:  # which needs no copy
        return pairs[0].ravel()
    return np.concatenate(pairs).ravel()


def _least_rounded_id(part: Columns) -> float:
    """The least id that the source cannot have kept whole."""
    is_spreadsheet = part.table.untyped and part.table.delimiter is None
    if is_spreadsheet:
        return _SPREADSHEET_LIMIT
    limit = np.inf
    for end in ENDS:
        dtype = part[end].dtype
        if dtype.kind == "f":
            limit = min(limit, 2.0 ** (np.finfo(dtype).nmant + 1))
    return limit


def _as_text(names: list[Any]) -> list[str]:
    """Names as text with no spaces around it. A sheet's number 7.0 is "7"."""
    if set(map(type, names)) == {str}:
        return list(map(str.strip, names))
    texts = []
    for name in names:
        if isinstance(name, float) and name.is_integer():
            name = int(name)
        texts.append(str(name).strip())
    return texts


def _without_zeros(names: list[str]) -> list[str]:
    """Integers that were all written as floats, as by `np.savetxt`."""
    if all(AS_FLOAT.fullmatch(name) and float(name).is_integer() for name in names):
        return [str(int(float(name))) for name in names]
    return names


def _marks(part: Columns) -> np.ndarray:
    """For both ends of each row: its type, and whether it gets the prefix."""
    marks = _type_marks(part)
    if part.options.target_prefix:
        if part.is_edge.any() and not part.functional.any():
            advice = "{} is for functional edges, and there are none; add {}"
            raise part.table.error("", advice, "target_prefix", {"kind": "functional"})
        marks[part.functional, 1] += _PREFIXED
    return marks


def _type_marks(part: Columns) -> np.ndarray:
    """For both ends of each row: its type, if the table has our columns of types."""
    no_types = np.zeros((len(part.table), 2), np.int8)
    roles = ("source_type", "target_type")
    if not part.table.untyped or not all(role in part.roles for role in roles):
        return no_types

    marks = no_types.copy()
    for i, role in enumerate(roles):
        which, found = cells.distinct(part[role])
        type_names = [str(cell).strip() if cell else "" for cell in found]
        if not set(type_names) <= set(_TYPES):  # the user's own, such as "person"
            return no_types
        marks[:, i] = np.array(list(map(_TYPES.index, type_names)), np.int8)[which]
    if not marks[:, 0].any():
        return no_types
    is_lone = ~part.is_edge
    marks[is_lone, 1] = marks[is_lone, 0]
    for i, role in enumerate(roles):
        part.require(marks[:, i] > 0, role, "")  # the error says that it is empty
    return marks
