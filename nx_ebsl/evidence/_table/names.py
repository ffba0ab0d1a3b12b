"""The nodes that the rows of some tables name."""

import json
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..._common.types import Bools, Ints, Node
from .._numbering import number_rows
from . import cells
from .values import Values
from .words import ENDS


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


#: The types that `write_evidence` spells out.
_DECODERS: dict[str, Callable[[str], Any]] = {
    "int": int,
    "str": str,
    "json": lambda text: _tuples(json.loads(text)),
}
_TYPES = ["", *_DECODERS]


class Names:
    """The `nodes` in order of appearance, and the two `ends` of each row among them."""

    def __init__(self, parts: Sequence[tuple[Values, Bools, Bools]]) -> None:
        """A part is a table's values, its edges, and which of those are functional."""
        self._parts = [values for values, *_ in parts]
        last = self._parts[-1]
        columns = cells.alike([x.column(end) for x in self._parts for end in ENDS])
        pairs = [np.column_stack(columns[i : i + 2]) for i in range(0, len(columns), 2)]
        for pair, (_, is_edge, _) in zip(pairs, parts, strict=True):
            pair[~is_edge, 1] = pair[~is_edge, 0]
        self._codes, names = cells.distinct(
            (pairs[0] if len(pairs) == 1 else np.concatenate(pairs)).ravel()
        )
        del columns, pairs, pair
        from_text = all(x.table.delimiter for x in self._parts)
        if from_text:
            names = list(map(str.strip, names))

        # One text can stand for several nodes: by its type, or as a prefixed thing.
        marks = [_marks(*part) for part in parts]
        self.typed = any(x is not None and (x % len(_TYPES)).any() for x in marks)
        prefixed: Sequence[bool] = ()
        if any(x is not None for x in marks):
            both = [
                np.zeros((len(v.table), 2), int) if x is None else x
                for x, v in zip(marks, self._parts, strict=True)
            ]
            mark, plain = np.concatenate(both).ravel(), self._codes
            self._codes, first = number_rows(plain * np.int64(2 * len(_TYPES)) + mark)
            names = [names[i] for i in plain[first].tolist()]
            prefixed = (mark[first] >= len(_TYPES)).tolist()
            self._check(names)
            types = (mark[first] % len(_TYPES)).tolist()
            names = [
                self._decoded(i, x, _TYPES[k])
                for i, (x, k) in enumerate(zip(names, types, strict=True))
            ]
        else:
            self._check(names)

        things = {
            i: f"{last.hints.target_prefix}{names[i]}"
            for i, x in enumerate(prefixed)
            if x
        }
        users = [x for i, x in enumerate(names) if i not in things] if things else names
        declared: list[Any] = list(last.table.nodes)
        nodetype = last.hints.nodetype
        if nodetype is not None:
            users = [
                self._converted(nodetype, i, x)
                for i, x in enumerate(names)
                if i not in things
            ]
            declared = [self._converted(nodetype, None, x) for x in declared]
        elif (
            from_text
            and not self.typed
            and (found := cells.as_integers(declared + users))
        ):
            declared, users = found[: len(declared)], found[len(declared) :]
        if things:
            others = iter(users)
            users = [
                things[i] if i in things else next(others) for i in range(len(names))
            ]
            only_things = {names[i] for i in things}.difference(users)
            declared = [x for x in declared if x not in only_things]

        # Two names can turn out to be one node, as 7 and 07 do under nodetype=int.
        self.nodes: list[Node] = declared + users
        self.index = dict(zip(self.nodes, range(len(self.nodes)), strict=True))
        codes = self._codes
        if len(self.index) < len(self.nodes) or declared:
            self.nodes = list(self.index)
            self.index = dict(zip(self.nodes, range(len(self.nodes)), strict=True))
            codes = np.fromiter(map(self.index.__getitem__, users), np.int32)[codes]
        self.ends: Ints = codes.reshape(-1, 2)

    def _error(self, code: int, problem: str) -> ValueError:
        row, end = divmod(int((self._codes == code).argmax()), 2)
        for values in self._parts:
            if row < len(values.table):
                break
            row -= len(values.table)
        return values.error(row, ENDS[end], problem)

    def _check(self, names: list[Any]) -> None:
        types = set(map(type, names))
        if types <= {int} or (types == {str} and all(map(str.strip, names))):
            return
        for code, name in enumerate(names):
            if cells.is_empty(name) or not is_hashable(name):
                raise self._error(code, "cannot be the name of a node")

    def _decoded(self, code: int, text: Any, kind: str) -> Node:
        try:
            node = _DECODERS[kind](text) if kind else text
            hash(node)
        except (TypeError, ValueError, RecursionError):
            raise self._error(code, f"is not of the type {kind!r}") from None
        return node

    def _converted(
        self, nodetype: Callable[[Any], Node], code: int | None, name: Any
    ) -> Node:
        try:
            return nodetype(name)
        except (TypeError, ValueError) as error:
            problem = f"does not fit the nodetype ({error})"
        if code is None:
            raise self._parts[-1].table.unclear(f"the node {name!r} {problem}")
        raise self._error(code, problem)


def _marks(values: Values, is_edge: Bools, functional: Bools) -> Any:
    """For both ends of each row: its type, and if it gets the prefix. None if plain."""
    marks = None
    if values.table.delimiter and all(f"{end}_type" in values.roles for end in ENDS):
        known = {name: i for i, name in enumerate(_TYPES)}
        types = np.column_stack(
            [
                values.each(f"{end}_type", lambda x: known.get(x.strip(), -1), int)
                for end in ENDS
            ]
        )
        if (types >= 0).all() and types[:, 0].any():
            types[~is_edge, 1] = types[~is_edge, 0]
            for row, end in np.argwhere(types == 0)[:1]:
                raise values.error(row, f"{ENDS[end]}_type", "")
            marks = types
    if values.hints.target_prefix:
        if is_edge.any() and not functional.any():
            raise values.table.unclear(
                "target_prefix= is for functional edges, and there are none; add "
                "kind='functional'"
            )
        marks = np.zeros((len(is_edge), 2), int) if marks is None else marks
        marks[functional, 1] += len(_TYPES)
    return marks


def is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def lookalikes(nodes: list[Node]) -> tuple[str, str] | None:
    """Two names that differ only in case, in Unicode form, or as 7 and 7.0 do."""
    seen: dict[str, str] = {}
    for name in nodes:
        if isinstance(name, str):
            key = unicodedata.normalize("NFKC", name).removesuffix(".0")
            if len(key) > 2:  # short codes such as a and A differ on purpose
                key = key.casefold()
            if seen.setdefault(key, name) != name:
                return seen[key], name
    return None
