"""The words that we know in the headers and the cells of a list."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from ...evidence._cells import is_missing, number
from .. import words


def _set_of(text: str) -> frozenset[str]:
    """The words in a text."""
    return frozenset(text.split())


_NAME_WORDS = _set_of("seed name node account trader member thing username")
_VALUE_WORDS = _set_of("amount evidence answer truth gold label")
#: Last words of a title such as "user id" or "seed list".
_LIST_WORDS = _set_of("id no number list login handle")
#: Titles of remarks, of who made the entry, and of when.
_REMARK_WORDS = _set_of("reason why remark remarks description by moderator admin")
_TIME_WORDS = words.TIMES | _set_of("since added joined created updated when on year")
#: Titles that say whether an entry is in force.
_STATUS_WORDS = _set_of("status state action decision verdict result")
_ENDED = re.compile("un(block|ban|mut)|lift|until|^end(s|date|time)?$")
#: Words in a title that do not change what it is about, as in `is_blocked`.
_FILLERS = _set_of("is flag user users account accounts id name at on date since")

#: Yes and no, also as spreadsheets in other languages write them, and as marks.
_YES = "yes y true t 1 x on ✓ ✔ ✅ ja oui si sí sì sim wahr vrai verdadero vero waar"
_NO = "no n false f 0 off ✗ ❌ nein non nee nej não nao falsch faux falso onwaar"
_YES_OR_NO = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


@dataclass(frozen=True)
class Purpose:
    """What a list is for, as far as that bears on how it is read."""

    #: A header that leaves nothing to guess. It is for advice.
    plain_header: str
    #: Whether a cell looks like the value that may follow a name.
    is_value: Callable[[str], bool]
    #: Whether every name has a value.
    needs_value: bool = False
    #: Whether the values are amounts, so that 1 and 0 after a name are no yes and no.
    takes_amounts: bool = False
    #: Titles of a column that says yes or no to being on this list.
    own_titles: Collection[str] = ()
    #: Whether a word in a cell speaks against the entry, as "cheat" does of a seed.
    is_contrary: Callable[[str], bool] | None = None

    def is_own_title(self, title: str) -> bool:
        """Whether a title names the list itself, as `blocked` and `is_banned` do."""
        telling = [part for part in words.parts(title) if part not in _FILLERS]
        return "".join(telling) in self.own_titles


def yes_or_no(cell: str) -> bool | None:
    """True for a word for yes, False for one for no, and else None."""
    for decimal in ".,":
        value = number(cell, decimal)
        if value in (0, 1):
            return value == 1
    return _YES_OR_NO.get(cell.lower())


def are_yes_or_no(cells: list[str]) -> bool:
    """Whether some cells are filled, and each of those says yes or no."""
    given = [cell for cell in cells if not is_missing(cell)]
    return bool(given) and all(yes_or_no(cell) is not None for cell in given)


def is_title_of_names(title: str) -> bool:
    """Whether a title's first word is one for nodes, as in `users` or `seed_id`."""
    first = title.partition(" ")[0].removesuffix("s")
    if first.lower() in _NAME_WORDS:
        return True
    if words.word(first).removesuffix("id") in _NAME_WORDS:
        return True
    return words.role_of(first) in words.ENDS or words.party_of(first) in words.ENDS


def may_be_a_name(title: str) -> bool:
    """Whether a title could as well be one node, as "Hotel Adlon" and "user2" can."""
    if not is_title_of_names(title):
        return False
    first, _, rest = title.partition(" ")
    if not rest:
        return any(character.isdigit() for character in first)
    last = title.rpartition(" ")[2].lower().removesuffix("s")
    is_plural = first.lower().endswith("s")
    return not (is_plural or last in _LIST_WORDS or is_title_of_names(last))


def is_title_of_values(title: str) -> bool:
    """Whether a title is one for amounts or answers."""
    if words.role_of(title) == "rating":
        return True
    return not _VALUE_WORDS.isdisjoint(words.parts(title))


def is_title_of_remarks(title: str) -> bool:
    """Whether a title is one for row numbers, notes or dates."""
    if title and words.role_of(title) in ("ignored", "time"):
        return True
    last_word = words.parts(title)[-1:]
    return any(word in _REMARK_WORDS or word in _TIME_WORDS for word in last_word)


def is_title_of_status(title: str) -> bool:
    """Whether a title is one for the state of each entry."""
    return not _STATUS_WORDS.isdisjoint(words.parts(title))


def is_title_of_ends(title: str) -> bool:
    """Whether a title says that entries have ended, as `unblocked_at` does."""
    return words.is_void(title) or bool(_ENDED.search(words.word(title)))
