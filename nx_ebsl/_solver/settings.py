"""What the solver is told, beside the edges."""

from dataclasses import dataclass
from functools import partial

from .._common import check
from .._common.options import option
from .._common.types import Bools, Discount, Floats, Ints

#: The relay limit of the robust rule, unless the user gives another.
ROBUST_RELAY_LIMIT = 0.85


@dataclass(frozen=True)
class SolverSettings:
    """Those of a model's settings that the solver needs."""

    g: Discount = "belief"
    c: float = option(2, check.positive)
    theta: float | None = option(None, check.positive)
    relay_limit: float | None = option(None, check.proper_fraction)
    robust: bool = option(False, check.flag)
    tol: float = option(1e-10, check.positive)
    max_iter: int | None = option(None, partial(check.count, least=1))
    #: Discount with ⊗ in place of ⊠, as Flow-SL does. No public function takes it.
    classic: bool = False

    @property
    def relay_limit_in_use(self) -> float | None:
        """The user's relay limit, or else that of the robust rule if that is chosen."""
        if self.relay_limit is None and self.robust:
            return ROBUST_RELAY_LIMIT
        return self.relay_limit

    def most_steps(self, witnesses: int) -> int:
        """The user's `max_iter`, or else the default for so many witnesses."""
        if self.max_iter is None:
            # Evidence needs a step for each edge of a chain, and more when damped.
            return 100_000 + 4 * witnesses
        return self.max_iter


@dataclass(frozen=True)
class SeedEvidence:
    """What every observer holds about each node before any report: the seeds."""

    p: Floats
    n: Floats
    is_cheat: Bools

    @property
    def is_trusted(self) -> Bools:
        """The seeds with more good evidence than bad."""
        return self.p > self.n

    def among(self, nodes: Ints) -> "SeedEvidence":
        """The same, for some of the nodes."""
        return SeedEvidence(self.p[nodes], self.n[nodes], self.is_cheat[nodes])
