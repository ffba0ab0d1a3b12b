"""The observer who stands for everybody, and the seeds whom it trusts."""

from collections.abc import Container, Iterable, Mapping
from enum import Enum
from typing import Any

import numpy as np

from .._common import check
from .._common.message import Term
from .._common.types import Node
from ..algebra.opinion import Opinion

__all__ = ["COMMUNITY"]


class _Community(Enum):
    """A source that has no ratings of its own and holds only the seeds: a newcomer.

    With no `seeds`, every user is one.
    """

    COMMUNITY = "COMMUNITY"

    def __repr__(self) -> str:
        return self.value

    __str__ = __repr__


COMMUNITY = _Community.COMMUNITY


class CheckedSeeds(dict[Node, tuple[float, float]]):
    """Each seed with its evidence `(p, n)`."""

    #: The known cheats among them, whose word counts for nothing.
    cheats: frozenset[Node] = frozenset()

    @property
    def trusts_any(self) -> bool:
        return any(p > 0 for p, _ in self.values())

    def only(self, nodes: Container[Node]) -> "CheckedSeeds | None":
        """Those among the `nodes`. None if that leaves no evidence."""
        seeds = CheckedSeeds((x, y) for x, y in self.items() if x in nodes)
        seeds.cheats = self.cheats & frozenset(seeds)
        return seeds if any(map(any, seeds.values())) else None


def _evidence(name: str, amount: Any) -> tuple[float, float]:
    if isinstance(amount, Opinion):
        amount = amount.p, amount.n
    if isinstance(amount, tuple | list | np.ndarray) and np.shape(amount) == (2,):
        p, n = (check.nonnegative(f"the evidence in {name}", x) for x in amount)
        return p, n
    if not np.isfinite(signed := check.as_number(amount)):
        raise ValueError(
            f"{name} must be a finite number, a pair (p, n) or an Opinion, got "
            f"{amount!r}"
        )
    return max(0.0, signed), max(0.0, -signed)


def check_seeds(name: str, seeds: Any) -> CheckedSeeds:
    if isinstance(seeds, CheckedSeeds):
        return seeds
    if isinstance(seeds, Mapping):
        amounts = CheckedSeeds(
            (k, _evidence(f"{name}[{k!r}]", x)) for k, x in seeds.items()
        )
        # An `OpinionMap` is a measured record, which further evidence can overturn.
        if not hasattr(seeds, "ranked"):
            amounts.cheats = frozenset(
                x for x, (p, n) in amounts.items() if n and not p
            )
    elif hasattr(seeds, "to_dict"):  # a Series has nodes in its index, or its values
        raise ValueError(
            f"{name} could be a column of users or of amounts; pass "
            f"{name}.to_list() or {name}.to_dict()"
        )
    elif isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
        raise ValueError(f"{name} must be a list of users, such as [{seeds!r}]")
    else:
        try:
            users = dict.fromkeys(seeds)
        except TypeError as error:
            raise ValueError(f"{name} must be a list of users: {error}") from None
        amounts = CheckedSeeds((user, (1 / len(users), 0.0)) for user in users)
    if not any(map(any, amounts.values())):
        raise ValueError(f"{name} is empty, or all 0; name a user, or leave it out")
    check.positive(f"the total of {name}", sum(map(sum, amounts.values())))
    return amounts


#: How a message tells the user to ask for it.
AS_SOURCE = Term("COMMUNITY as the source", "--community")
