"""The nodes of --remove-nodes, and the pairs of --remove-edges.

Each public function adds to the `notes` how its files were understood.
"""

from dataclasses import replace
from functools import partial

from .._common.text import plural
from .._common.types import Node
from .._reading import words
from .._reading.lists.layout import Layout
from .._reading.lists.rows import Find, ListRow, find_as_saved, read_rows
from .._reading.lists.seeds import is_like_amount
from .._reading.lists.unused import warn_of_unused_columns
from .._reading.lists.vocabulary import Purpose
from .lists import find_as_typed, is_file, read_name_file, read_nodes

Pair = tuple[Node, Node]

#: Titles of a column that says whether a row is to be removed.
_OWN_TITLES = ("remove", "removed", "delete", "deleted", "drop", "dropped")
_NODES = Purpose("user,remove or user,reason", is_like_amount, own_titles=_OWN_TITLES)
_PAIRS = Purpose("source,target", is_like_amount, own_titles=_OWN_TITLES)


def read_removed_nodes(given: list[str], find: Find, notes: list[str]) -> list[Node]:
    """The nodes of --remove-nodes, each once."""
    read_file = partial(read_name_file, "--remove-nodes", _NODES)
    return read_nodes("--remove-nodes", given, read_file, find, notes)


def read_removed_pairs(given: list[str], find: Find, notes: list[str]) -> list[Pair]:
    """The pairs of --remove-edges, each once. An argument is one pair, or a file."""
    pairs = []
    for text in given:
        readings = _readings_as_pair(text, find)
        if len(readings) == 1:
            pairs += readings
        elif readings:
            raise ValueError(
                f"--remove-edges: {text!r} could be {readings[0]!r} or "
                f"{readings[1]!r}; put quotes around each name"
            )
        elif is_file(text, find):
            pairs_in_file, summary = _read_pair_file(text, find)
            notes.append(summary)
            pairs += pairs_in_file
        else:
            raise ValueError(f"--remove-edges: {_why_no_pair(text, find)}")
    return list(dict.fromkeys(pairs))


def _readings_as_pair(text: str, find: Find) -> list[Pair]:
    """Each way to split a text at a comma into two nodes. A name may hold commas."""
    readings = []
    for place, character in enumerate(text):
        if character != ",":
            continue
        source = find_as_typed(text[:place], find)
        target = find_as_typed(text[place + 1 :], find)
        if source is not None and target is not None:
            readings.append((source, target))
    return readings


def _why_no_pair(text: str, find: Find) -> str:
    """What is wrong with an argument that is neither a pair of nodes nor a file."""
    names = text.split(",")
    if len(names) != 2:
        return (
            f"{text!r} is no file and no pair of nodes; write each pair as "
            "RATER,RATED, with spaces between the pairs"
        )
    unknown = [name for name in names if find_as_typed(name, find) is None]
    return f"{unknown[0].strip()!r} names no node of the network"


def _read_pair_file(path: str, find: Find) -> tuple[list[Pair], str]:
    """The pairs that a file lists, and a summary that accounts for every column."""
    find = partial(find_as_saved, find)
    layout = _layout_of_pairs(path, read_rows(path, find), find)
    pairs = []
    for row in layout.rows:
        source = _node_in(path, row, layout.name, find)
        target = _node_in(path, row, layout.value, find)
        pairs.append((source, target))
    warn_of_unused_columns(path, layout, find, _PAIRS)
    return pairs, _summary_of_pairs(path, layout)


def _layout_of_pairs(path: str, rows: list[ListRow], find: Find) -> Layout:
    """The rows as a table whose `name` is the rater, and whose `value` is the rated."""
    layout = Layout([], rows, name=0, value=1)
    if rows and _is_header(rows[0], find):
        header = rows[0].cells
        source = _column_of("source", header, path)
        target = _column_of("target", header, path)
        layout = Layout(header, rows[1:], name=source, value=target)

    # Columns with no title get an empty one, so that they count as unused.
    width = max((len(row.cells) for row in rows), default=0)
    return replace(layout, header=[layout.title(column) for column in range(width)])


def _is_header(row: ListRow, find: Find) -> bool:
    """Whether a first row has a title for the rater or the rated, and is no pair."""
    is_pair = find(row.cell(0)) is not None and find(row.cell(1)) is not None
    return not is_pair and any(words.any_role_of(x) in words.ENDS for x in row.cells)


def _column_of(end: str, header: list[str], path: str) -> int:
    """The one column whose title stands for "source", or for "target"."""
    columns = [i for i, title in enumerate(header) if words.any_role_of(title) == end]
    if len(columns) != 1:
        raise ValueError(
            f"{path}: the header {header} does not say which column is the {end}; "
            f"use the titles {_PAIRS.plain_header}"
        )
    return columns[0]


def _node_in(path: str, row: ListRow, column: int | None, find: Find) -> Node:
    """The node that a cell names, which must be there."""
    name = row.cell(column)
    node = find(name)
    if node is not None:
        return node
    problem = f"{name!r} names no node of the network"
    if not name:
        problem = "a name is missing"
    raise ValueError(
        f"{path}, line {row.number}: {problem}; each row must have a rater and a rated "
        f"node, under the header {_PAIRS.plain_header} or under none"
    )


def _summary_of_pairs(path: str, layout: Layout) -> str:
    """One line on a file of pairs: its rows, and the use of each column."""
    columns = "no header"
    if layout.value is not None and layout.title(layout.name):
        columns = f"from {layout.label(layout.name)} to {layout.label(layout.value)}"
    summary = f"{path}: {columns}, {plural(len(layout.rows), 'row')}"
    if layout.unused():
        labels = ", ".join(layout.label(column) for column in layout.unused())
        summary += f"; not used: {labels}"
    return summary
