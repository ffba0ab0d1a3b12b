"""The header of a list, and the role of each of its columns."""

from dataclasses import dataclass, replace

from ...evidence._cells import are_row_numbers, is_number
from .. import words
from ..table import SAMPLE
from . import vocabulary
from .rows import Find, ListRow
from .vocabulary import Purpose

#: The header is among this many rows at the top. Those above it are titles.
_TOP_ROWS = 5


@dataclass(frozen=True)
class Layout:
    """A list as a table. The roles are numbers of columns, or None for no column."""

    #: Empty if there is no header.
    header: list[str]
    rows: list[ListRow]
    #: How many rows stood above the header.
    skipped: int = 0
    name: int = 0
    value: int | None = None
    #: The column that says yes or no to being on the list.
    switch: int | None = None

    @property
    def width(self) -> int:
        """How many cells a row may have. A value after the name needs no title."""
        return max(len(self.header), self.name + 2)

    def title(self, column: int) -> str:
        """The title of a column; empty if it has none."""
        if column < len(self.header):
            return self.header[column]
        return ""

    def label(self, column: int) -> str:
        """A column as messages name it: by its title, or else by its number."""
        title = self.title(column)
        return repr(title) if title else str(column)

    def cells(self, column: int) -> list[str]:
        """The cells of a column, one for each row."""
        return [row.cell(column) for row in self.rows]

    def unused(self) -> list[int]:
        """The columns that have no role, but have a title or a cell."""
        return [
            column
            for column in range(self.width)
            if column not in (self.name, self.value, self.switch)
            and (self.title(column) or any(self.cells(column)))
        ]


def layout_of(rows: list[ListRow], find: Find, purpose: Purpose) -> Layout:
    """Find the header among the rows, and give the columns their roles."""
    place = _find_header(rows, find, purpose)
    if place is None:
        return Layout([], rows, value=1)
    body = rows[place + 1 :]
    layout = Layout(_titles(rows[place], body, purpose), body, skipped=place)
    layout = replace(layout, value=_titled_value(layout))
    layout = replace(layout, switch=_switch(layout, purpose))
    layout = replace(layout, name=_name_column(layout, find, purpose))
    if layout.value is None and _has_value_after_name(layout, purpose):
        layout = replace(layout, value=layout.name + 1)
    return layout


def _find_header(rows: list[ListRow], find: Find, purpose: Purpose) -> int | None:
    """Which row is the header: the last that could be one, above the first entry."""
    found = None
    for place, row in enumerate(rows[:_TOP_ROWS]):
        below = rows[place + 1 : place + 1 + SAMPLE]
        if _is_entry(row, below, find):
            break
        # Below a header, an empty first cell starts units or a row with no name.
        is_below_header = found is not None and not _is_one_title(rows[found])
        is_above_index = _is_header_above_index(row, below) and not is_below_header
        is_in_other_words = place == 0 and _lacks_needed_value(row, purpose)
        has_known_titles = _has_known_titles(row, below, find, purpose)
        if has_known_titles or is_above_index or is_in_other_words:
            found = place
    return found


def _is_one_title(row: ListRow) -> bool:
    """Whether a row is one cell or one sentence, as the title of a whole list is."""
    return len(row.cells) == 1 or row.delimiter == " "


def _is_header_above_index(row: ListRow, below: list[ListRow]) -> bool:
    """Whether a row starts as a header does above an index: with "id", or nothing."""
    if row.cell(0):
        return row.cell(0).lower() in ("id", "ids")
    return any(other.cell(0) for other in below)


def _lacks_needed_value(row: ListRow, purpose: Purpose) -> bool:
    """Whether a row cannot be an entry, since it has no value and must have one."""
    if not purpose.needs_value:
        return False
    if row.delimiter == " ":  # a sentence may hold a word such as "for"
        return not purpose.is_value(row.cells[-1])
    return not any(purpose.is_value(cell) for cell in row.cells[1:])


def _is_entry(row: ListRow, below: list[ListRow], find: Find) -> bool:
    """Whether a row names a node, and so is neither a title nor the header."""
    if find(row.cell(0)) is not None:
        return True
    if _numbers_its_columns(row):
        return False
    if row.delimiter == " " and not is_number(row.cell(0)):
        return False  # a sentence such as "Top 10 users" may hold a node's name
    for column, cell in enumerate(row.cells):
        has_nodes_below = any(find(other.cell(column)) is not None for other in below)
        if has_nodes_below and vocabulary.is_title_of_names(cell):
            return False  # as in "user,admin", where admin is a node too
    return any(find(cell) is not None for cell in row.cells)


def _numbers_its_columns(row: ListRow) -> bool:
    """Whether a row is what pandas writes above an index and columns with no names."""
    numbers = [str(i) for i in range(len(row.cells) - 1)]
    return row.cells == ["", *numbers]


def _is_known_title(cell: str) -> bool:
    """Whether a cell is a title for names or for values."""
    return vocabulary.is_title_of_names(cell) or vocabulary.is_title_of_values(cell)


def _has_known_titles(
    row: ListRow, below: list[ListRow], find: Find, purpose: Purpose
) -> bool:
    """Whether a row that names no node has the words of a header."""
    for cell in row.cells:
        if _is_known_title(cell) or purpose.is_own_title(cell):
            return not _is_misspelled_entry(row, below, find)
    return False


def _is_misspelled_entry(row: ListRow, below: list[ListRow], find: Find) -> bool:
    """Whether a row with a header's word is rather an entry, as "user 99" may be."""
    if row.delimiter == " ":
        first_cell = row.text
    else:
        first_cell = row.cell(0)
        if any(is_number(cell) for cell in row.cells):
            return True
        if len(row.cells) > 1 and row.cells[-1].lower() in words.TRUTH:
            return True
    first_word, _, rest = first_cell.partition(" ")
    if not rest:
        return False
    if not below:
        return any(character.isdigit() for character in rest)
    names = (other.cell(0) for other in below)
    return any(x.startswith(f"{first_word} ") and find(x) is not None for x in names)


def _titles(header: ListRow, body: list[ListRow], purpose: Purpose) -> list[str]:
    """The cells of the header. Words such as "Blocked users" are one title."""
    if header.delimiter != " ":
        return header.cells
    is_spaced = [row.delimiter == " " and len(row.cells) > 1 for row in body]
    has_second_title = any(
        vocabulary.is_title_of_values(word) or purpose.is_own_title(word)
        for word in header.cells[1:]
    )
    if any(is_spaced) and (all(is_spaced) or has_second_title):
        return header.cells
    return [header.text]


def _titled_value(layout: Layout) -> int | None:
    """The first column whose title is one for values."""
    if len(layout.header) == 1:  # such as "Trust anchors": the one column has names
        return None
    for column, title in enumerate(layout.header):
        if vocabulary.is_title_of_values(title):
            return column
    return None


def _switch(layout: Layout, purpose: Purpose) -> int | None:
    """The column that has the list's own title, and says yes or no in each row."""
    if len(layout.header) == 1:
        return None
    for column, title in enumerate(layout.header):
        if not purpose.is_own_title(title):
            continue
        # In "seed,amount" and "blocked,reason", the names may well be 0 and 1.
        others = [x for i, x in enumerate(layout.header) if i != column]
        has_names_elsewhere = column > 0 or any(
            vocabulary.is_title_of_names(other) for other in others
        )
        cells = layout.cells(column)
        are_amounts = (
            purpose.takes_amounts
            and len(layout.header) == 2
            and all(is_number(cell) for cell in cells)
        )
        if has_names_elsewhere and _says_yes_or_no(cells) and not are_amounts:
            return column
    return None


def _says_yes_or_no(cells: list[str]) -> bool:
    """Whether a column is meant to say yes or no, even if some of its cells do not."""
    spelled_out = [cell for cell in cells if cell.isalpha() and len(cell) > 1]
    has_word = any(vocabulary.yes_or_no(cell) is not None for cell in spelled_out)
    return has_word or vocabulary.are_yes_or_no(cells)


def _name_column(layout: Layout, find: Find, purpose: Purpose) -> int:
    """The column of the names: by its title, or else the first that has no role."""
    columns = range(len(layout.header))
    free = [x for x in columns if x not in (layout.value, layout.switch)]
    if len(free) > 1 and _starts_with_row_numbers(layout):
        del free[0]
    for column in free:
        if vocabulary.is_title_of_names(layout.title(column)):
            return column
    for column in free:
        if column == 1 and free[0] == 0 and not layout.title(0):
            break  # the names are the index of pandas, and this column their values
        has_node = any(find(cell) is not None for cell in layout.cells(column))
        if has_node and purpose.is_own_title(layout.title(column)):
            return column
    return free[0] if free else 0


def _starts_with_row_numbers(layout: Layout) -> bool:
    """Whether the first column only counts the rows, as the index of pandas does."""
    if layout.title(0) or not layout.rows:
        return False
    return are_row_numbers(layout.cells(0))


def _has_value_after_name(layout: Layout, purpose: Purpose) -> bool:
    """Whether the values are in a column whose title does not say so.

    We take one only if it is the last, follows the names, and has cells that fit.
    """
    column = layout.name + 1
    if column != layout.width - 1 or column == layout.switch:
        return False
    if purpose.needs_value:
        return True
    title = layout.title(column)
    if vocabulary.is_title_of_remarks(title) or vocabulary.is_title_of_ends(title):
        return False
    return any(purpose.is_value(cell) for cell in layout.cells(column) if cell)
