"""What an outcome is, and mappings from outcomes to numbers."""

import math
from collections import Counter
from collections.abc import Collection, Iterable
from numbers import Integral
from typing import Any, NoReturn, TypeAlias

import numpy as np

from .._common import check

#: The stars of a rating, or the class that was voted for.
Outcome: TypeAlias = int | float | str

#: More different outcomes than this are names, free text or measurements.
MOST_OUTCOMES = 1000
#: The most outcomes that a message lists, and the most characters of each.
_SHOWN = 12
_LONGEST_SHOWN = 40


class ByOutcome(dict[Any, float]):
    """A dict from outcome to number that cannot be changed."""

    __slots__ = ()

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        """Stands in for each method that would change the dict."""
        raise TypeError("an opinion cannot be changed; dict(...) gives a copy that can")

    __setitem__ = _refuse
    __delitem__ = _refuse
    __ior__ = _refuse
    clear = _refuse
    pop = _refuse
    popitem = _refuse
    setdefault = _refuse
    update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[Any, float]]]:
        return dict, (dict(self),)  # so that no pickle depends on this class


def as_outcome(value: Any) -> Outcome:
    """An outcome in Python's own types. It is a finite number or a text."""
    if isinstance(value, str):
        return str.__str__(value)  # the text itself, also of an Enum
    if isinstance(value, bool | np.bool_):
        return bool(value)
    # NumPy's dates and spans of time can pass for numbers.
    is_time = isinstance(value, np.datetime64 | np.timedelta64)
    if isinstance(value, Integral) and not is_time:
        return int(value)
    if isinstance(value, np.float16 | np.float32):
        value = float(str(value))  # 0.1, and not 0.10000000149
    is_number = np.ndim(value) == 0 and math.isfinite(check.as_number(value))
    if is_time or not is_number:
        raise ValueError(f"an outcome must be a finite number or a text, got {value!r}")
    return float(value) + 0.0  # turns -0.0 into 0.0


def as_outcomes(given: Any) -> tuple[Outcome, ...]:
    """The user's list of all possible outcomes. A set is put in order."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise ValueError(
            "outcomes must list all that are possible, such as range(1, 6) or "
            f"['cat', 'dog'], got {given!r}"
        )
    outcomes = [as_outcome(outcome) for outcome in given]
    if not outcomes:
        raise ValueError("there must be some outcomes, but none is listed")
    repeated = [outcome for outcome, count in Counter(outcomes).items() if count > 1]
    if repeated:
        raise ValueError(f"the outcomes list {listed(repeated)} more than once")
    if isinstance(given, set | frozenset):
        return in_order(outcomes)
    return tuple(outcomes)


def in_order(outcomes: Iterable[Outcome]) -> tuple[Outcome, ...]:
    """The numbers from the least, and then the texts from A to Z."""
    return tuple(sorted(outcomes, key=lambda x: (isinstance(x, str), x)))


def check_count(count: int) -> None:
    """Refuse so many different outcomes that they can be no stars and no classes."""
    if count > MOST_OUTCOMES:
        raise ValueError(too_many(count))


def too_many(count: int) -> str:
    """What to say of more outcomes than are allowed."""
    return (
        f"there are {count:,} different outcomes, and at most {MOST_OUTCOMES:,} are "
        "allowed; check that they are stars or classes, or round them into fewer"
    )


def require_numbers(outcomes: Iterable[Outcome], what: str, advice: str) -> None:
    """Raise an error if some outcome is a text, since `what` needs numbers."""
    texts = [outcome for outcome in outcomes if isinstance(outcome, str)]
    if texts:
        raise ValueError(
            f"{what} needs outcomes that are numbers, but these are texts: "
            f"{listed(texts)}; {advice}"
        )


def require_known(some: Iterable[Any], outcomes: Collection[Outcome]) -> None:
    """Raise an error if one of `some` is not among the `outcomes`."""
    possible = set(outcomes)
    unknown = [outcome for outcome in some if as_outcome(outcome) not in possible]
    if unknown:
        raise ValueError(
            f"the outcomes are {listed(outcomes)}, which do not include "
            f"{listed(unknown)}"
        )


def listed(outcomes: Collection[Any]) -> str:
    """Some outcomes for a message. Texts are in quotes, so that 1 differs from '1'."""
    shown = []
    for outcome in list(outcomes)[:_SHOWN]:
        if isinstance(outcome, str) and len(outcome) > _LONGEST_SHOWN:
            outcome = outcome[:_LONGEST_SHOWN] + "…"
        shown.append(repr(outcome))
    if len(outcomes) > _SHOWN:
        shown.append(f"and {len(outcomes) - _SHOWN:,} more")
    return ", ".join(shown)
