"""The observer who stands for everybody, and the seeds whom it trusts."""

from collections.abc import Container, Iterable, Mapping
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from .._common import check
from .._common.message import Term
from .._common.types import Node
from ..algebra.opinion import Opinion

__all__ = ["COMMUNITY"]


class _Community(Enum):
    """A source that has no ratings of its own and holds only the seeds.

    With no `seeds`, every user is one.
    """

    COMMUNITY = "COMMUNITY"

    def __repr__(self) -> str:
        return self.value

    __str__ = __repr__


COMMUNITY = _Community.COMMUNITY


class Measured(tuple[float, float]):
    """A seed's evidence `(p, n)` that is a record, which further evidence can overturn.

    So it marks no known cheat, even if it is all bad. The mark is on the amount, and so
    stays when a model's seeds are copied into another dict.
    """

    __slots__ = ()


class CheckedSeeds(dict[Node, tuple[float, float]]):
    """Each seed with its evidence `(p, n)`. It is not changed once it is made."""

    @cached_property
    def cheats(self) -> frozenset[Node]:
        """The known cheats, whose word counts for nothing."""
        return frozenset(
            node
            for node, amount in self.items()
            if amount[0] == 0 and amount[1] > 0 and not isinstance(amount, Measured)
        )

    @property
    def trusts_any(self) -> bool:
        """Whether some seed has positive evidence."""
        return any(p > 0 for p, _ in self.values())

    @property
    def has_evidence(self) -> bool:
        """Whether some seed has any evidence."""
        return any(p > 0 or n > 0 for p, n in self.values())

    def only(self, nodes: Container[Node]) -> "CheckedSeeds | None":
        """Those among the `nodes`. None if that leaves no evidence."""
        seeds = CheckedSeeds({node: self[node] for node in self if node in nodes})
        return seeds if seeds.has_evidence else None


def check_seeds(name: str, seeds: Any) -> CheckedSeeds:
    """The seeds with their amounts, from a list of users or from a mapping."""
    if isinstance(seeds, CheckedSeeds):
        return seeds
    if isinstance(seeds, Mapping):
        checked = _of_mapping(name, seeds)
    elif hasattr(seeds, "to_dict"):  # a Series has nodes in its index, or its values
        raise ValueError(
            f"{name} could be a column of users or of amounts; pass "
            f"{name}.to_list() or {name}.to_dict()"
        )
    else:
        checked = _of_users(name, seeds)
    if not checked.has_evidence:
        raise ValueError(f"{name} is empty, or all 0; name a user, or leave it out")
    check.positive(f"the total of {name}", sum(p + n for p, n in checked.values()))
    return checked


def _of_users(name: str, seeds: Any) -> CheckedSeeds:
    """These users share one unit of positive evidence equally."""
    if isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
        raise ValueError(f"{name} must be a list of users, such as [{seeds!r}]")
    try:
        users = dict.fromkeys(seeds)
    except TypeError as error:
        raise ValueError(f"{name} must be a list of users: {error}") from None
    return CheckedSeeds({user: (1 / len(users), 0.0) for user in users})


def _of_mapping(name: str, seeds: Mapping[Node, Any]) -> CheckedSeeds:
    """Each user has the amount that is given."""
    is_opinion_map = hasattr(seeds, "ranked")  # whose class is in a later layer
    amounts = {}
    for node, amount in seeds.items():
        evidence = _evidence(f"{name}[{node!r}]", amount)
        if is_opinion_map or isinstance(amount, Measured):
            evidence = Measured(evidence)
        amounts[node] = evidence
    return CheckedSeeds(amounts)


def _evidence(name: str, amount: Any) -> tuple[float, float]:
    """`(p, n)` from an opinion, a pair or a signed number."""
    if isinstance(amount, Opinion):
        amount = amount.p, amount.n
    if isinstance(amount, tuple | list | np.ndarray) and np.shape(amount) == (2,):
        p = check.nonnegative(f"the evidence in {name}", amount[0])
        n = check.nonnegative(f"the evidence in {name}", amount[1])
        return p, n
    signed = check.as_number(amount)
    if not np.isfinite(signed):
        raise ValueError(
            f"{name} must be a finite number, a pair (p, n) or an Opinion, got "
            f"{amount!r}"
        )
    return max(0.0, signed), max(0.0, -signed)


#: How a message tells the user to ask for it.
AS_SOURCE = Term("COMMUNITY as the source", "--community")
