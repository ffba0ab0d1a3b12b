"""Checks of the columns that have no role, but may change what a row means."""

from typing import Any

import numpy as np

from ...evidence import _cells as cells
from ...evidence._advice import OPINION_NAMES
from ...evidence._cells import share
from .. import not_rated, words
from ..table import Roles, Table
from ..words import ENDS, lookup_key, word

_SKIP = "if it does not matter, name it in {}"
_MAY_TURN = "may give a sign or a direction, and is ignored"
_WORDS_FOR_NO = ("false", "f", "no", "0")
#: A column with this many different words is free text, and no list of choices.
_MANY_WORDS = 20
#: Outcomes, such as "paid" and "defaulted", have fewer different words than this.
_MANY_OUTCOMES = 6


def warn_of_void_rows(table: Table, i: int) -> None:
    """Warn if a column such as `deleted_at` says that some rows no longer hold."""
    name = table.title(i)
    marks_live_rows = words.LIVE_HEADER.fullmatch(word(name))
    if not (marks_live_rows or words.is_void(name)):
        return
    which, found = cells.distinct(table.columns[i])
    says_no = np.array([lookup_key(cell) in _WORDS_FOR_NO for cell in found], bool)
    if marks_live_rows:
        is_void = says_no
    else:
        says_nothing = np.array([cells.is_missing(cell) for cell in found], bool)
        is_void = ~says_no & ~says_nothing
    count = is_void[which].sum()
    if count:
        message = f"by the column {name!r}, {count:,} rows may no longer hold"
        table.warn(message, f"take those rows out; or {_SKIP}", "skip_columns")


def check_unused(table: Table, i: int, found: Roles, is_idle: bool) -> None:
    """Warn of a column with no role if it may matter; refuse it if it surely does.

    An idle column is named as notes or row numbers are, or holds dates.
    """
    name = table.title(i)
    end = words.role_of(name)
    if is_idle:
        _warn_of_signs_in_notes(table, i, found)
    elif i == table.relation:
        _warn_of_relations(table, i)
    elif end in ENDS and _is_rival(name, table.title(found[end])):
        chosen = table.title(found[end])
        message = f"{chosen!r} was read as the {end}, and {name!r} is ignored"
        table.warnings.append(table.ask(message, found, end))
    else:
        _check_unknown(table, i, found)


def _warn_of_signs_in_notes(table: Table, i: int, found: Roles) -> None:
    """Warn of a column such as `note` that holds only words like "negative"."""
    seen = _words_in(table.sample(i))
    holds_signs = seen <= set(words.SIGNS) and seen & words.TELLING_CELLS
    if holds_signs and _is_all_good_news(table, found):
        _warn_of_words(table, i, _MAY_TURN)


def _warn_of_relations(table: Table, i: int) -> None:
    """Warn unless all edges of a graph file have one relation, which is praise."""
    _, relations = cells.distinct(table.columns[i])
    if len(relations) > 1 or not _is_one_word_of_praise(_words_in(relations)):
        _warn_of_words(table, i, "tells relations apart, but all were read alike")


def _check_unknown(table: Table, i: int, found: Roles) -> None:
    """Check a column of which the name tells nothing."""
    name = table.title(i)
    sample = table.sample(i)
    is_numeric = share(sample, cells.is_number) > 0.5
    if is_numeric:
        seen = _words_in(sample)
    else:  # one odd word among thousands may matter
        seen = _words_in(cells.distinct(table.columns[i])[1])
    is_praise = _is_one_word_of_praise(seen)
    has_evidence = bool(found.keys() & {*words.VALUES, "sign", "word"})
    _, last_word = words.outer_parts(name)
    is_id = last_word == "id" or (words.role_of(name) in ENDS and not table.exact)
    may_be_evidence = not has_evidence and not is_id

    if may_be_evidence and is_numeric and share(sample, cells.is_time) < 1:
        raise _no_rating_error(table, found)
    if may_be_evidence and not is_praise:
        problem = "is ignored, and each row counts as one positive observation"
        _warn_of_words(table, i, problem)
    elif is_numeric and not is_id:
        message = f"the column {name!r} holds numbers, and is ignored"
        if "count" in word(name):
            message += ", unless it gets the role 'count'"
        table.warnings.append(table.ask(message, found))
    elif not is_praise and _may_turn(table, name, seen, found):
        _warn_of_words(table, i, _MAY_TURN)


def _words_in(found: list[Any]) -> set[str]:
    """The different words in some cells."""
    return set(map(lookup_key, found)) - {""}


def _is_one_word_of_praise(seen: set[str]) -> bool:
    """Whether a column says the same good thing, such as "follows", in every row."""
    return len(seen) == 1 and all(map(words.is_praise, seen))


def _warn_of_words(table: Table, i: int, problem: str) -> None:
    """Warn of a column of words, and offer `values` for them if they are few."""
    message = f"the column {table.title(i)!r} {problem}"
    values = table.asking_values(i)
    if values and not table.options.values:
        advice = "say what its words stand for, as in {}; or " + _SKIP
        table.warn(message, advice, values, "skip_columns")
    else:
        table.warn(message, _SKIP, "skip_columns")


def _no_rating_error(table: Table, found: Roles) -> ValueError:
    """The error for a table that has numbers, but names none of them as the rating."""
    titles = set(map(word, table.header or ()))
    for b, d, u in OPINION_NAMES:
        if titles >= {b, d, u}:
            advice = f"add the columns p = 2 * {b} / {u} and n = 2 * {d} / {u}"
            return table.error("these are opinions, and no ratings", advice)
    return ValueError(table.ask("the header does not say which is the rating", found))


def _is_rival(dropped: Any, chosen: Any) -> bool:
    """Whether the dropped name fits as well, as `seller` does beside `product`."""
    return words.is_vague_end(chosen) and word(dropped) not in words.THINGS


def _may_turn(table: Table, name: Any, seen: set[str], found: Roles) -> bool:
    """Whether a column that says these words may give a sign or a direction."""
    if table.options.scale and seen <= set(words.SIGNS):  # stars have their sign
        return False
    if words.TELLING_HEADER.search(word(name)):
        return True
    if len(seen) < _MANY_WORDS:
        # Beside `buyer` and `seller`, a column of those two words may say who rated.
        end_titles = {word(table.title(found[end])) for end in ENDS}
        if seen & words.TELLING_CELLS or set(map(word, seen)) == end_titles:
            return True
    return _holds_outcomes(name, seen) and _is_all_good_news(table, found)


def _holds_outcomes(name: Any, seen: set[str]) -> bool:
    """Whether a column that says these words may tell good from bad."""
    if seen == {"t", "f"}:
        return True
    if len(seen) in (2, 3) and words.VERDICT_HEADER.search(word(name)):
        return True
    return len(seen) < _MANY_OUTCOMES and any(map(words.BAD_WORD.match, seen))


def _is_all_good_news(table: Table, found: Roles) -> bool:
    """Whether every row reads as positive evidence."""
    if table.options.scale is not None or found.keys() & {"sign", "word", "p"}:
        return False
    if "rating" not in found:
        return True
    _, ratings = cells.distinct(table.columns[found["rating"]])
    ratings = not_rated.without_codes(ratings, table.options)
    return not any(map(cells.is_negative, ratings))
