"""The rows of a list, as names with the text of their values."""

from dataclasses import dataclass
from functools import partial

from ..._common.errors import warn
from ..._common.text import plural
from ..._common.types import Node
from .layout import Layout, layout_of
from .rows import Find, ListRow, find_as_saved, read_rows
from .unused import warn_of_unused_columns
from .vocabulary import Purpose, may_be_a_name, yes_or_no


@dataclass(frozen=True)
class Entry:
    """One row of a list."""

    #: The file and the line, for messages.
    place: str
    name: str
    #: None if no node has that name.
    node: Node | None
    #: Empty if the row has none.
    value: str
    #: Where the line was split, if it was.
    delimiter: str | None

    def known_node(self) -> Node:
        """The node, which must be there."""
        if self.node is None:
            raise ValueError(
                f"{self.place}: {self.name!r} names no node of the network"
            )
        return self.node


@dataclass(frozen=True)
class NodeList:
    """What a file lists, and how it was understood."""

    entries: list[Entry]
    #: The title of the values; empty if they have none.
    value_title: str
    #: The summary of the read, before and after what the caller has to add.
    _opening: str
    _remarks: list[str]

    def summary(self, content: str = "") -> str:
        """One line that accounts for every row and column, with a word on `content`."""
        opening = f"{self._opening}, {content}" if content else self._opening
        return "; ".join([opening, *self._remarks])


def read_list(path: str, find: Find, purpose: Purpose) -> NodeList:
    """Read a list, and warn of the columns that are ignored but may matter."""
    find = partial(find_as_saved, find)
    layout = layout_of(read_rows(path, find), find, purpose)
    entries = [_entry(path, row, layout, find, purpose) for row in layout.rows]
    listed = _switched_on(entries, layout)
    _warn_of_name_as_header(path, layout, purpose)
    warn_of_unused_columns(path, layout, find, purpose)

    names = f"names in {layout.label(layout.name)}" if layout.header else "no header"
    opening = f"{path}: {names}, {plural(len(entries), 'row')}"
    remarks = _remarks(layout, left_out=len(entries) - len(listed))
    value_title = "" if layout.value is None else layout.title(layout.value)
    return NodeList(listed, value_title, opening, remarks)


def _warn_of_name_as_header(path: str, layout: Layout, purpose: Purpose) -> None:
    """Warn if the header of a single column may be a first name that is misspelled."""
    if len(layout.header) == 1 and may_be_a_name(layout.header[0]):
        warn(
            f"{path}: {layout.header[0]!r} names no node, so it was read as the "
            f"header; correct it, or use a header such as {purpose.plain_header}"
        )


def _remarks(layout: Layout, left_out: int) -> list[str]:
    """What the summary says of the rows and the columns that hold no names."""
    remarks = []
    if layout.skipped:
        remarks.append(f"{plural(layout.skipped, 'row')} above the header skipped")
    if layout.switch is not None:
        label = layout.label(layout.switch)
        remarks.append(f"{left_out:,} left out, as {label} does not say yes")
    if layout.unused():
        labels = ", ".join(layout.label(column) for column in layout.unused())
        remarks.append(f"not used: {labels}")
    return remarks


def _entry(
    path: str, row: ListRow, layout: Layout, find: Find, purpose: Purpose
) -> Entry:
    """The name and the value in a row."""
    place = f"{path}, line {row.number}"
    if _was_split_in_its_name(row, layout, find, purpose):
        name, value = _rejoined(row, purpose)
        return Entry(place, name, find(name), value, row.delimiter)
    if len(row.cells) > layout.width:
        raise ValueError(
            f"{place}: {row.cells} is more than one name and its value; put each name "
            f"on a line of its own, and start with a header such as "
            f"{purpose.plain_header}"
        )
    name = row.cell(layout.name)
    return Entry(place, name, find(name), row.cell(layout.value), row.delimiter)


def _was_split_in_its_name(
    row: ListRow, layout: Layout, find: Find, purpose: Purpose
) -> bool:
    """Whether a line is one unknown name, such as "Bob Rey", and perhaps its value."""
    if row.delimiter is None or len(row.cells) == 1 or len(layout.header) > 1:
        return False
    is_node = [find(cell) is not None for cell in row.cells]
    is_spaced = row.delimiter == " "
    if all(is_node):  # several names on one line
        return False
    if not purpose.is_value(row.cells[-1]):
        # "Bob Rey" is one name even if Bob is a node; "bob,spam" is a name and a word.
        return is_spaced or not any(is_node)
    if len(row.cells) == 2:  # "user 99" is one name, unless a value has to follow
        return is_spaced and not is_node[0] and not purpose.needs_value
    return not is_node[0] or (is_spaced and not all(is_node[:-1]))


def _rejoined(row: ListRow, purpose: Purpose) -> tuple[str, str]:
    """The name and the value of a line whose name holds the delimiter."""
    if len(row.cells) == 2 or not purpose.is_value(row.cells[-1]):
        return row.text, ""
    name = row.text.rpartition(str(row.delimiter))[0]
    return name.strip(), row.cells[-1]


def _switched_on(entries: list[Entry], layout: Layout) -> list[Entry]:
    """The entries, less those to which a column such as `blocked` does not say yes."""
    if layout.switch is None:
        return entries
    label = layout.label(layout.switch)
    cells = layout.cells(layout.switch)
    # Where no row says no, as in a column of ticks, an empty cell does.
    spells_out_no = any(yes_or_no(cell) is False for cell in cells)

    listed = []
    said_of: dict[Node, bool] = {}
    for entry, cell in zip(entries, cells, strict=True):
        is_blank = not cell and not spells_out_no
        if yes_or_no(cell) is None and not is_blank:
            raise ValueError(
                f"{entry.place}: {label} must say yes or no of {entry.name!r}; "
                f"got {cell!r}"
            )
        is_on = yes_or_no(cell) is True
        key = entry.name if entry.node is None else entry.node
        if said_of.setdefault(key, is_on) != is_on:
            raise ValueError(
                f"{entry.place}: {label} says both yes and no of {entry.name!r}; keep "
                "only the correct row"
            )
        if is_on:
            listed.append(entry)
    return listed
