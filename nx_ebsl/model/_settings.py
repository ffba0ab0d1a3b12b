"""The settings of a model. `TrustModel` describes each of them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import partial
from typing import Any, TypedDict

from .._common import check
from .._common.message import Message
from .._common.options import option
from .._common.types import Discount, EvidenceSpec, Node, Seeds
from .._solver.settings import SolverSettings
from ..algebra._rules import check_rule
from ..evidence._attributes import check_evidence, check_kind
from ..evidence.community import COMMUNITY, CheckedSeeds, check_seeds
from ..log._selection import Choice


class RatingSettings(TypedDict, total=False):
    """The settings that say which evidence there is."""

    evidence: EvidenceSpec
    kind: str | None
    topic: str | None
    until: Any
    latest: bool
    half_life: Any
    count_once: bool


class OtherSettings(RatingSettings, total=False):
    """All settings but the four that the main functions have as literal keywords."""

    theta: float | None
    relay_limit: float | None
    blocked: Iterable[Node] | None
    cutoff: int | None
    tol: float
    max_iter: int | None


class AllSettings(OtherSettings, total=False):
    """All settings."""

    g: Discount
    c: float
    robust: bool
    seeds: Seeds


#: The settings that choose how EBSL weighs witnesses, as the paper's default has them.
#: List a new one here. Other methods then refuse it, and captions name it.
USUAL_WEIGHTS: dict[str, Any] = {
    "g": "belief",
    "theta": None,
    "relay_limit": None,
    "robust": False,
    "cutoff": None,
}
#: Groups of settings, for the functions that cannot take all.
DISCOUNTING = tuple(USUAL_WEIGHTS)
#: Those of them under which a weight is no longer just `g` of an opinion.
VARIANTS = tuple(x for x in DISCOUNTING if x not in ("g", "theta", "cutoff"))
STOPPING = ("tol", "max_iter")
OF_THE_RULE = (*DISCOUNTING, *STOPPING, "c", "seeds", "blocked")


def _check_nodes(name: str, nodes: Any) -> tuple[Node, ...] | None:
    """The nodes, each once; None if there are none."""
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise ValueError(f"{name} must be a list of nodes, such as [{nodes!r}]")
    try:
        distinct = tuple(dict.fromkeys(nodes))
    except TypeError as error:
        raise ValueError(f"{name} must be a list of nodes: {error}") from None
    if not distinct:
        return None
    return distinct


@dataclass(frozen=True)
class Settings(SolverSettings, Choice):
    """The choice of ratings, the solver's settings, and these."""

    seeds: Any = option(None, check_seeds)
    blocked: Any = option(None, _check_nodes)
    cutoff: int | None = option(None, partial(check.count, least=1))
    evidence: EvidenceSpec = option(None, check_evidence)
    kind: str | None = option("kind", check_kind)
    #: The caller uses each `Opinion` on an edge whole, and not only its evidence.
    keeps_opinions: bool = False

    def __post_init__(self) -> None:
        check_rule(self.g, self.theta)
        super().__post_init__()

    @property
    def may_hear_strangers(self) -> bool:
        """Whether `g` may give weight to a witness of whom nothing is known."""
        return callable(self.g) or self.g == "expectation"

    def changed(self, **settings: Any) -> "Settings":
        """With these settings. It is the same object if all are as they were."""
        changes = {
            name: value
            for name, value in settings.items()
            if value is not getattr(self, name)
        }
        if not changes:
            return self
        if "g" in changes and changes["g"] != "linear":
            changes.setdefault("theta", None)  # which belongs to the linear rule
        return replace(self, **changes)

    def given(self) -> dict[str, Any]:
        """The settings that are not at their defaults."""
        given = {}
        for setting in PUBLIC:
            value = getattr(self, setting.name)
            if setting.default is None:
                is_default = value is None
            else:
                is_default = value == setting.default
            if not is_default:
                given[setting.name] = value
        return given

    def key(self, part: type | None = None) -> tuple[Any, ...]:
        """A hashable value that is equal only for settings that mean the same.

        With a `part`, such as `Choice`, only the settings of that class count.
        """
        declared = fields(self if part is None else part)
        return tuple([_key_of(getattr(self, setting.name)) for setting in declared])

    def for_solver(self, theta: float | None) -> SolverSettings:
        """Only those that the solver needs, with the theta that is in use."""
        values = {x.name: getattr(self, x.name) for x in fields(SolverSettings)}
        values["theta"] = theta
        return SolverSettings(**values)

    def rule(self) -> str:
        """The rule's name, for a caption."""
        name = "the robust rule" if self.robust else "the paper's rule"
        return name + self.rule_details()

    def rule_details(self) -> str:
        """What else sets the weights, as in " with cutoff 2"; empty if nothing does."""
        details = []
        for name, usual in USUAL_WEIGHTS.items():
            value = getattr(self, name)
            if name in ("g", "theta", "robust") or value == usual:
                continue
            words = name.replace("_", " ")
            details.append(words if value is True else f"{words} {value:g}")
        if callable(self.g):
            details.append("your own g")
        elif self.g != "belief":
            details.append(f"g = {self.g}")
        if not details:
            return ""
        return f" with {' and '.join(details)}"

    def caution(self, source: Any) -> str:
        """What to say where the community is asked under the paper's rule."""
        if source is not COMMUNITY or self.robust:
            return ""
        said = "the community's list is robust by default"
        return Message(said, "to match it, use {}", {"robust": True})

    def rule_for(self, source: Any) -> str:
        """The rule's name and any caution, as a line of a caption."""
        caution = self.caution(source)
        if not caution:
            return f"By {self.rule()}"
        return f"By {self.rule()}; {caution}"


PUBLIC = [x for x in fields(Settings) if x.name not in ("classic", "keeps_opinions")]
NAMES = [setting.name for setting in PUBLIC]


class _ByIdentity:
    """Wraps a value that cannot be hashed, so that a key can hold it."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.value is self.value


def _key_of(value: Any) -> Any:
    """One setting's part of a key."""
    if value is None or type(value) in (str, bool, int, float):
        return value
    if isinstance(value, CheckedSeeds):
        return frozenset(value.items()), value.cheats
    if isinstance(value, datetime):
        # When clocks go back, two different moments compare as equal.
        return value, value.fold
    if type(value) is tuple and len(value) == 2:  # such as a pair of half-lives
        return _key_of(value[0]), _key_of(value[1])
    try:
        hash(value)
    except TypeError:
        return _ByIdentity(value)
    # With its type, since NumPy's span of one day is equal to the number 1.
    return type(value), value
