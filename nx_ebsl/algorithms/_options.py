"""The options that public functions share.

To add one, declare it in `Options`, and a line in the family that takes it.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import partial
from numbers import Integral
from typing import Any, TypedDict

from .._common import check
from .._common.doubt import Doubt
from .._common.options import F, check_fields, option, takes
from .._common.options import Unpack as Unpack
from .._common.types import Discount, EvidenceSpec, Seeds
from .._solver.problem import Settings
from ..algebra._rules import check_rule
from ..evidence._attributes import check_evidence, check_kind
from ..evidence._edges import KINDS
from ..evidence._network import Network
from ..evidence.community import COMMUNITY, _check_seeds
from ..log._log import network_of


class ReadOptions(TypedDict, total=False):
    evidence: EvidenceSpec
    kind: str


class StopOptions(TypedDict, total=False):
    tol: float
    max_iter: int | None


class WorkOptions(TypedDict, total=False):
    n_jobs: int | None
    progress: bool


class WeightOptions(ReadOptions, total=False):
    c: float
    theta: float | None
    relay_limit: float | None


class RuleOptions(WeightOptions, StopOptions, total=False):
    g: Discount


class DefenceOptions(TypedDict, total=False):
    robust: bool
    seeds: Seeds


class ModelOptions(RuleOptions, DefenceOptions):
    pass


class PairOptions(ModelOptions, total=False):
    trust: str | None


class PruningOptions(ReadOptions, total=False):
    trust: str | None
    c: float
    max_search: float


def _workers(name: str, value: Any) -> int:
    if not (isinstance(value, Integral) and value):
        raise ValueError(f"{name} must be a whole number, not 0, got {value!r}")
    return int(value)


@dataclass(frozen=True)
class Options:
    """Each option with its default, its entry for docstrings and its check."""

    trust: str | None = option(
        None,
        """{"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.""",
        partial(check.one_of, choices=KINDS),
    )
    g: Discount = option(
        "belief",
        """str or function, default "belief"
        The share of a witness's evidence to accept: "belief", "sqrt_belief",
        "expectation", "linear" (``p / theta``), or a function from an `Opinion` to a
        number in [0, 1].""",
    )
    c: float = option(
        2,
        """float, default 2
        The amount of evidence at which uncertainty is one half.""",
        check.positive,
    )
    theta: float | None = option(
        None,
        """float, optional
        For "linear". By default, the largest total of positive referral evidence into
        any one node, which is always large enough.""",
        check.positive,
    )
    relay_limit: float | None = option(
        None,
        """float, optional
        Between 0 and 1. No witness passes on more evidence than this times what the
        observer holds in their favour. It extends the paper's model.""",
        check.proper_fraction,
    )
    robust: bool = option(
        False,
        """bool, default False
        Withstand fake accounts, and still give confident verdicts: solve under the
        `relay_limit`, here 0.85 by default, and raise all weights by one gain. A
        group's reports about a node then count at most three times the praise that
        outsiders gave it, unless it holds the observer or a seed. It extends
        the paper's model, and works best with `seeds`.""",
        check.flag,
    )
    seeds: Any = option(
        None,
        """list of users, or dict from user to amount, optional
        Users whom everybody trusts a little from the start. A list shares one unit of
        positive evidence equally. An amount may be a pair ``(p, n)`` or an `Opinion`,
        or negative for a known cheat, whose word then counts for nothing.""",
        _check_seeds,
    )
    evidence: EvidenceSpec = option(
        None,
        """str, pair of str, number or function, optional
        Where the evidence is: two attribute names; one attribute that holds a pair, an
        `Opinion` or a signed number; or a function ``(u, v, data) -> (p, n)``. 1
        counts each edge as one good observation. By default ``p`` and ``n``, of which
        a missing one is 0, or else ``evidence``.""",
        check_evidence,
    )
    kind: str = option(
        "kind",
        """str, default "kind"
        The attribute that holds an edge's kind.""",
        check_kind,
    )
    tol: float = option(
        1e-10,
        """float, default 1e-10
        An observer is done when a further step would move the sum of ``|Δb| + |Δd| +
        |Δu|`` over its row by less, and no weight is still growing.""",
        check.positive,
    )
    max_iter: int | None = option(
        None,
        """int, optional
        The most steps for an observer, at each level of damping. By default 100,000
        and four for each witness.""",
        partial(check.count, least=1),
    )
    n_jobs: int | None = option(
        None,
        """int, optional
        Workers for joblib, which are threads unless `joblib.parallel_config` says
        otherwise; -1 is one for each core. It never changes the result.""",
        _workers,
    )
    progress: bool = option(
        False,
        """bool, default False
        Show a progress bar.""",
    )
    max_memory: float = option(
        4 * 2**30,
        """float, default 4 GiB
        The largest result, in bytes, for all pairs. A pair takes 16.""",
        check.limit,
    )
    max_search: float = option(
        5_000_000,
        """int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.""",
        check.limit,
    )
    count_raters: bool = option(
        False,
        """bool, default False
        For one observer's row: let its ``to_pandas()`` show how many raters are behind
        each verdict, and how many of them count for more than next to nothing.""",
        check.flag,
    )
    #: Discount with ⊗ in place of ⊠, as flow-SL does. No public function takes it.
    classic: bool = False

    def __post_init__(self) -> None:
        check_rule(self.g, self.theta)
        check_fields(self)

    def network(self, G: Any) -> Network:
        return network_of(G, self.evidence, self.kind, self.c)

    def flow_sl(self) -> "Options":
        """Flow-SL in place of EBSL and its defences."""
        return replace(self, classic=True, relay_limit=None, robust=False)

    def among(self, network: Network) -> "Options | None":
        """With only the seeds that are users of `network`. None if that leaves none."""
        if self.seeds is None:
            return self
        seeds = self.seeds.only(
            {x for x in self.seeds if network.is_user[network.index[x]]}
        )
        return seeds and replace(self, seeds=seeds)

    def rule(self) -> str:
        """The rule's name, for a caption."""
        details = [f"relay limit {self.relay_limit:g}"] if self.relay_limit else []
        if self.g != "belief":
            details.append("your own g" if callable(self.g) else f"g = {self.g}")
        name = "the robust rule" if self.robust else "the paper's rule"
        return f"{name} with {' and '.join(details)}" if details else name

    def caution(self, source: Any) -> str:
        """What to say where the community is asked under the paper's rule."""
        if source is not COMMUNITY or self.robust:
            return ""
        said = "the community's list is robust by default"
        return Doubt(said, "to match it, use {}", {"robust": True})

    def rule_for(self, source: Any) -> str:
        """The rule's name and any caution, as a line of a title."""
        return "; ".join(filter(None, [f"By {self.rule()}", self.caution(source)]))

    def settings(self) -> Settings:
        """The options that the solver knows."""
        return Settings(**{x.name: getattr(self, x.name) for x in fields(Settings)})


def shared_options(family: Any) -> Callable[[F], F]:
    """A decorator for a function that takes these of the options."""
    return takes(Options, family)
