"""The rows of a list of nodes, as names and their values."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias
from unicodedata import normalize

from .._common.errors import warn
from .._common.types import Node
from .._reading import words
from .._reading.lists import rows_of
from .._reading.options import ReadingOptions
from .._reading.source import opened
from .._reading.table import filled
from ..evidence._cells import are_row_numbers

#: Gives the node of a name, or None.
Find: TypeAlias = Callable[[str], Node | None]
_NAMES = {"seed", "name", "node", "account", "trader", "member", "thing", "username"}
_VALUES = {"amount", "evidence", "answer", "truth", "gold", "label"}


class Entry(NamedTuple):
    place: str
    name: str
    node: Node | None
    value: str


def _holds_names(title: str) -> bool:
    first = title.partition(" ")[0].removesuffix("s")
    is_listed = (
        first.lower() in _NAMES or words.word(first).removesuffix("id") in _NAMES
    )
    return is_listed or (words.role_of(first) or words.party_of(first)) in words.ENDS


def _holds_values(title: str) -> bool:
    return words.role_of(title) == "rating" or not _VALUES.isdisjoint(
        words.parts(title)
    )


def read_entries(
    path: str, find: Find, is_value: Callable[[str], Any]
) -> tuple[list[Entry], str, bool]:
    """The entries, an account of the read, and whether the file names its values."""

    def node_of(name: str) -> Node | None:
        # pandas may write 7 as 7.0, and macOS may part a letter from its accent.
        accents = normalize("NFC", name), normalize("NFD", name)
        ways = name, name.removesuffix(".0"), *accents
        return next((x for x in map(find, ways) if x is not None), None)

    with opened(path, ReadingOptions(progress=False)) as source:
        rows = rows_of(source, lambda x: node_of(x) is not None)
    for doubt in source.table.doubts:
        warn(doubt)
    rows = [(line, row) for line, row in rows if any(row)]
    margin = min((row.index(next(filter(None, row))) for _, row in rows), default=0)
    rows = [(line, row[margin : filled(row)]) for line, row in rows]
    header: list[str] = []
    for i, (_, row) in reversed(list(enumerate(rows[:5]))):
        has_words = any(_holds_names(x) or _holds_values(x) for x in row)
        is_above = all(node_of(x[0]) is None for _, x in rows[: i + 1])
        if is_above and (has_words or row[0].lower() in ("", "id", "ids")):
            header, rows = row, rows[i + 1 :]
            break
    value = next((i for i, x in enumerate(header) if _holds_values(x)), None)
    is_plain = value is not None or source.table.delimiter == "="
    others = [i for i in range(len(header)) if i != value] or [0]
    may_count = others[1:] and rows and not header[0]  # as the index of pandas does
    if may_count and are_row_numbers([x[0] for _, x in rows]):
        del others[0]
    name = next((i for i in others if header and _holds_names(header[i])), others[0])
    width = max(len(header), name + 2)
    if value is None:  # a column with another title is taken only if nothing else fits
        fits = not header or any(is_value(x[-1]) for _, x in rows if x[name + 1 :])
        value = name + 1 if fits and width == name + 2 else width
    entries = []
    for line, row in rows:
        place = f"{path}, line {line}"
        if len(row) > width:
            raise ValueError(f"{place}: {row} is more than one name and its value")
        row += [""] * (width + 1)
        entries.append(Entry(place, row[name], node_of(row[name]), row[value]))
    said = f"names in {header[name] or name!r}" if header else "no header"
    return entries, f"{path}: {said}, {len(entries):,} rows", is_plain
