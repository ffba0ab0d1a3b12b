"""A file of seeds, each with an amount of evidence or with none."""

import math
import re
from typing import TypeAlias

from ..._common.errors import warn
from ..._common.types import Node
from ...evidence._cells import is_date, is_number, number
from .. import words
from .entries import NodeList, read_list
from .rows import Find
from .unused import are_times
from .vocabulary import Purpose, is_title_of_values

#: A signed number, or a pair (p, n), or None where no amount is given.
Amount: TypeAlias = float | tuple[float, ...] | None

#: It also matches what is only meant as an amount, so that we can refuse that.
_LIKE_AN_AMOUNT = re.compile(r"[-+]?[.,]?\d[\d.,:eE+-]*%?")


def is_like_amount(cell: str) -> bool:
    """Whether a cell is meant as an amount."""
    if is_date(cell) and ":" not in cell:
        return False
    return is_number(cell) or bool(_LIKE_AN_AMOUNT.fullmatch(cell))


def _speaks_against_seed(word: str) -> bool:
    """Whether a cell such as "cheat" or "inactive" says that a user is no seed."""
    is_gone = word in ("inactive", "former", "suspended", "removed", "revoked")
    is_bad = words.SIGNS.get(word) == -1 or bool(words.BAD_WORD.match(word))
    return len(word) > 1 and (is_gone or is_bad)


_SEEDS = Purpose(
    plain_header="seed,amount",
    is_value=is_like_amount,
    takes_amounts=True,
    own_titles=("seed", "trusted"),
    is_contrary=_speaks_against_seed,
)


def amount_of(text: str, place: str, *, has_decimal_commas: bool = False) -> Amount:
    """Read a number, or a pair as in 1:3. `place` starts the message of an error."""
    if not text:
        return None
    numbers = [_clear_number(part, has_decimal_commas) for part in text.split(":")]
    if any(math.isnan(value) for value in numbers):
        raise ValueError(
            f"{place} has no clear number as its amount, such as 1.5; got {text!r}"
        )
    if len(numbers) == 1:
        return numbers[0]
    return tuple(numbers)


def _clear_number(text: str, has_decimal_commas: bool) -> float:
    """The value of some text under either decimal mark; NaN if those disagree."""
    with_point = number(text, ".")
    with_comma = number(text, ",")
    if math.isnan(with_point):
        return with_comma
    # 1,500 may always be one and a half. 1.500 may be 1500 only beside the like of 2,5.
    may_differ = "," in text or ("." in text and has_decimal_commas)
    if may_differ and not math.isnan(with_comma):
        return math.nan
    return with_point


def read_seed_file(path: str, find: Find) -> tuple[list[tuple[Node, Amount]], str]:
    """Each seed with its amount, and a summary of the read."""
    listed = read_list(path, find, _SEEDS)
    nodes = [entry.known_node() for entry in listed.entries]

    values = [entry.value for entry in listed.entries if entry.value]
    has_commas = any(is_number(x) and math.isnan(number(x, ".")) for x in values)
    amounts = []
    for entry in listed.entries:
        place = f"{entry.place}: {entry.name!r}"
        amounts.append(amount_of(entry.value, place, has_decimal_commas=has_commas))
    _warn_of_guessed_amounts(path, listed, find)
    _warn_of_thousands(listed)

    summary = listed.summary(f"{len(values):,} with an amount")
    return list(zip(nodes, amounts, strict=True)), summary


def _warn_of_thousands(listed: NodeList) -> None:
    """Warn of 1.500 beside semicolons, which go with decimal commas."""
    with_point = [x for x in listed.entries if x.delimiter == ";" and "." in x.value]
    # An amount such as 1.5 shows that the point is the decimal mark.
    if with_point and not any(math.isnan(number(x.value, ",")) for x in with_point):
        first = with_point[0]
        warn(
            f"{first.place}: the point in {first.value} was read as the decimal mark; "
            "take it out if it marks thousands, or else add a 0 at the end"
        )


def _warn_of_guessed_amounts(path: str, listed: NodeList, find: Find) -> None:
    """Warn if what was read as amounts may well be something else."""
    title = listed.value_title
    # An equals sign, as in 7=2, says that it is an amount.
    values = [x.value for x in listed.entries if x.value and x.delimiter != "="]
    if not values or is_title_of_values(title):
        return
    confirm = f"confirm that with the header {_SEEDS.plain_header}"
    if all(find(value) is not None for value in values):
        warn(
            f"{path}: {values[0]} was read as an amount, but is a node too; put each "
            f"seed on a line of its own, or {confirm}"
        )
    elif title and not title.isdecimal():  # pandas numbers columns that have no name
        warn(
            f"{path}: the column {title!r} was read as the seeds' amounts; take it "
            f"out, or {confirm}"
        )
    elif all(is_number(value) for value in values) and are_times(values):
        warn(
            f"{path}: {values[0]} was read as an amount, but looks like a time; take "
            f"that column out, or {confirm}"
        )
