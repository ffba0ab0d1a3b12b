"""Warnings of the columns of a list that have no role, but may change its meaning."""

from ..._common.errors import warn
from ...evidence._cells import (
    are_row_numbers,
    is_compact_date,
    is_missing,
    is_number,
    is_time,
    share,
)
from .. import words
from . import vocabulary
from .layout import Layout
from .rows import Find
from .vocabulary import Purpose, yes_or_no

#: A column holds something if more than this share of its cells do.
_MOST = 0.5


def warn_of_unused_columns(
    path: str, layout: Layout, find: Find, purpose: Purpose
) -> None:
    """Warn of each column that may say which rows count, or what they stand for."""
    for column in layout.unused():
        title = layout.title(column)
        cells = layout.cells(column)
        is_index = column == 0 and not title
        if is_index and all(is_number(cell) for cell in cells):
            continue  # pandas and R number their rows

        subject = f"{path}: the column {layout.label(column)}"
        content = _rival_content(title, cells, find, purpose)
        if _may_say_which_rows_count(title, cells, purpose):
            warn(
                f"{subject} may change what a row means, and is ignored; remove the "
                "rows that do not apply, and then remove that column"
            )
        elif content is not None:
            warn(
                f"{subject} holds {content}, and is ignored; keep only the columns to "
                f"use, as in the header {purpose.plain_header}"
            )


def are_times(cells: list[str]) -> bool:
    """Whether each cell is a date, or a number that can only be a time."""
    return all(is_time(cell) or is_compact_date(cell) for cell in cells)


def _may_say_which_rows_count(title: str, cells: list[str], purpose: Purpose) -> bool:
    """Whether a column may take some entries back, or turn them round."""
    given = [cell for cell in cells if not is_missing(cell)]
    if purpose.is_own_title(title):  # a time in every row says when, and not whether
        says_when = are_times(given) or all(is_number(cell) for cell in given)
        return len(given) < len(cells) or not says_when
    if vocabulary.is_title_of_ends(title):
        return any(yes_or_no(cell) is not False for cell in given)
    if words.LIVE_HEADER.fullmatch(words.word(title)):
        return not all(yes_or_no(cell) for cell in cells)

    said = {words.lookup_key(cell) for cell in given}
    if purpose.is_contrary and any(purpose.is_contrary(word) for word in said):
        return True
    if vocabulary.is_title_of_status(title):
        return len({words.lookup_key(cell) for cell in cells}) > 1
    if _is_title_of_ids(title) or vocabulary.is_title_of_remarks(title):
        said = {word for word in said if not is_number(word)}
    # A single letter or digit means no only among its like: "f" may stand beside "m".
    whole_words = [word for word in said if word.isalpha() and len(word) > 1]
    has_no = any(yes_or_no(word) is False for word in whole_words)
    return has_no or vocabulary.are_yes_or_no(list(said))


def _is_title_of_ids(title: str) -> bool:
    """Whether a title ends in "id", as `ticket_id` does."""
    return words.parts(title)[-1:] == ["id"]


def _rival_content(
    title: str, cells: list[str], find: Find, purpose: Purpose
) -> str | None:
    """What a column holds, if it could be that of the names or that of the values."""
    given = [cell for cell in cells if not is_missing(cell)]
    if not given or are_times(given):
        return None
    is_plain_id = words.word(title) == "id" and not are_row_numbers(given)
    if vocabulary.is_title_of_remarks(title) and not is_plain_id:
        return None

    are_numbers = share(given, is_number) > _MOST
    names_nodes = share(given, lambda cell: find(cell) is not None) > _MOST
    if are_numbers and not _is_title_of_ids(title):
        return "numbers"
    if names_nodes:
        return "names of nodes too"
    if not are_numbers and share(given, purpose.is_value) > _MOST:
        return "values too"
    return None
