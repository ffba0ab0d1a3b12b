"""A file of things whose answer is known, as good or as bad."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..._common.errors import warn
from ..._common.types import Node
from ...evidence._cells import is_number, number
from .. import not_rated, words
from ..options import ReadingOptions
from .entries import Entry, NodeList, read_list
from .rows import Find
from .vocabulary import Purpose

_PLAIN_HEADER = "item,answer"
#: Words in a title that make yes the bad answer, as in `is_fake`.
_NEGATIONS = {
    "not",
    "bad",
    "fake",
    "wrong",
    "incorrect",
    "invalid",
    "unsafe",
    "defective",
}


def read_answer_file(
    path: str, find: Find, **reading: Any
) -> tuple[dict[Node, bool], str]:
    """For each thing whether it is good, and a summary of the read.

    `reading` has the `scale`, the `values` and the `missing` of the things' ratings.
    """
    options = ReadingOptions(**reading)
    signs = _signs_of_words(options)
    purpose = Purpose(
        _PLAIN_HEADER, is_value=partial(_is_answer, signs), needs_value=True
    )
    listed = read_list(path, find, purpose)
    entries = listed.entries

    known: dict[Node, bool] = {}
    for entry in entries:
        is_good = _is_good(entry, signs)
        if entry.node is not None and known.setdefault(entry.node, is_good) != is_good:
            raise ValueError(f"{entry.place}: {entry.name} has two different answers")
    if not known:
        raise ValueError(f"{path}: there are no answers for things that were rated")
    _warn_of_unrated(path, entries)
    _warn_of_turned_answers(path, listed, options)
    _warn_of_codes(path, entries, options)

    good = sum(known.values())
    return known, listed.summary(f"{good:,} good and {len(known) - good:,} bad things")


def _signs_of_words(options: ReadingOptions) -> dict[str, float]:
    """For each word a number: above 0 for a good answer, and below 0 for a bad one."""
    signs: dict[str, float] = {"-1": -1, **words.SIGNS}
    for word, is_true in words.TRUTH.items():
        signs[word] = 1 if is_true else -1
    if options.values is not None:
        for word, value in options.values.items():
            signs[word] = _sign_of_rating(value, options.scale)
    return signs


def _sign_of_rating(rating: Any, scale: tuple[float, float] | None) -> float:
    """A number that is above 0 if a rating, or a pair (p, n), is more good than bad."""
    if isinstance(rating, tuple):
        p, n = rating
        return p - n
    if scale is None:
        return rating
    worst, best = scale
    return (rating - (worst + best) / 2) / (best - worst)


def _sign(signs: Mapping[str, float], cell: str) -> float:
    """The sign of an answer; 0 if a cell is neither good nor bad."""
    spellings = [words.lookup_key(cell)]
    spellings += [f"{number(cell, decimal):g}" for decimal in ".,"]
    for spelling in spellings:
        if spelling in signs:
            return signs[spelling]
    return 0


def _is_answer(signs: Mapping[str, float], cell: str) -> bool:
    """Whether a cell says good or bad."""
    return _sign(signs, cell) != 0


def _is_good(entry: Entry, signs: Mapping[str, float]) -> bool:
    """Whether an entry's answer is good. It must be good or bad."""
    if not _is_answer(signs, entry.value):
        raise ValueError(
            f"{entry.place}: {entry.name!r} must have an answer such as 1 or -1, yes "
            f"or no, or a word of --values; got {entry.value!r}"
        )
    return _sign(signs, entry.value) > 0


def _warn_of_unrated(path: str, entries: list[Entry]) -> None:
    """Warn of the answers for things that are not in the ratings."""
    unrated = [entry.name for entry in entries if entry.node is None]
    if unrated:
        warn(
            f"{path}: left out {len(unrated):,} of {len(entries):,} answers, as "
            f"nobody rated those things; the first is {unrated[0]!r}"
        )


def _warn_of_turned_answers(
    path: str, listed: NodeList, options: ReadingOptions
) -> None:
    """Warn if yes or 1 was read as good, though the title or the scale says bad."""
    said = {words.lookup_key(entry.value) for entry in listed.entries}
    guessed = said.intersection(words.TRUTH).difference(options.values or ())
    if not guessed:
        return
    advice = f"write good and bad in their place, under the header {_PLAIN_HEADER}"
    is_negative = any(
        part in _NEGATIONS or words.BAD_WORD.match(part)
        for part in words.parts(listed.value_title)
    )
    if is_negative:
        warn(
            f"{path}: under {listed.value_title!r}, yes and 1 were read as good, and "
            f"no and 0 as bad; {advice}"
        )
    elif _are_stars_with_bad_one(said, options):
        warn(f"{path}: 1 was read as good, but is bad on the ratings' scale; {advice}")


def _are_stars_with_bad_one(said: set[str], options: ReadingOptions) -> bool:
    """Whether the answers could all be ratings on a scale on which 1 is bad."""
    if options.scale is None or "1" not in said:
        return False
    lowest, highest = sorted(options.scale)
    are_on_scale = all(lowest <= number(answer) <= highest for answer in said)
    return are_on_scale and _sign_of_rating(1, options.scale) < 0


def _warn_of_codes(path: str, entries: list[Entry], options: ReadingOptions) -> None:
    """Warn of an answer that may rather stand for "not known"."""
    values = [entry.value for entry in entries]
    is_code = not_rated.are_codes(values, options)
    numbers = {number(value) for value in values if is_number(value)}
    has_own_zero = options.values is not None and "0" in options.values
    if is_code.any():
        code = values[is_code.argmax()]
    elif {0, -1} <= numbers and not has_own_zero:  # each would be a word for bad
        code = "0"
    else:
        return
    warn(
        f"{path}: {code} was read as an answer, but may stand for 'not known'; if so, "
        "take those rows out, and else write good and bad as the answers"
    )
