"""The settings of a model. `TrustModel` describes each of them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, TypedDict

from .._common.message import Message
from .._common.options import option
from .._common.types import Discount, EvidenceSpec, Node, Seeds
from .._solver import problem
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
    tol: float
    max_iter: int | None


class AllSettings(OtherSettings, total=False):
    g: Discount
    c: float
    robust: bool
    seeds: Seeds


#: Groups of settings, for the functions that cannot take all.
DISCOUNTING = ("g", "theta", "relay_limit", "robust")
STOPPING = ("tol", "max_iter")
OF_THE_RULE = (*DISCOUNTING, *STOPPING, "c", "seeds", "blocked")


def _nodes(name: str, nodes: Any) -> tuple[Node, ...] | None:
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise ValueError(f"{name} must be a list of nodes, such as [{nodes!r}]")
    try:
        return tuple(dict.fromkeys(nodes)) or None
    except TypeError as error:
        raise ValueError(f"{name} must be a list of nodes: {error}") from None


@dataclass(frozen=True)
class Settings(problem.Settings, Choice):
    """The choice of ratings, the solver's settings, and these."""

    seeds: Any = option(None, check_seeds)
    blocked: Any = option(None, _nodes)
    evidence: EvidenceSpec = option(None, check_evidence)
    kind: str | None = option("kind", check_kind)
    #: The caller uses each `Opinion` on an edge whole, and not only its evidence.
    keeps_opinions: bool = False

    def __post_init__(self) -> None:
        check_rule(self.g, self.theta)
        super().__post_init__()

    def changed(self, **changes: Any) -> "Settings":
        """With these settings. It is the same object if all are as they were."""
        changes = {k: x for k, x in changes.items() if x is not getattr(self, k)}
        if changes.get("g", "linear") != "linear":
            changes.setdefault("theta", None)  # which belongs to the linear rule
        return replace(self, **changes) if changes else self

    def given(self) -> dict[str, Any]:
        """The settings that are not at their defaults."""
        values = ((x, getattr(self, x.name)) for x in PUBLIC)
        return {
            x.name: value
            for x, value in values
            if (value is not None if x.default is None else value != x.default)
        }

    def key(self, part: Any = None) -> tuple[Any, ...]:
        """A hashable value that is equal for equal settings.

        With a `part`, such as `Choice`, only the settings of that class count.
        """
        values = [getattr(self, x) for x in (part or self).__dataclass_fields__]
        return tuple([x if x is None else _hashable(x) for x in values])

    def for_solver(self) -> problem.Settings:
        """Without the seeds and the rest, which need not travel to workers."""
        names = (x.name for x in fields(problem.Settings))
        return problem.Settings(**{name: getattr(self, name) for name in names})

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
        return Message(said, "to match it, use {}", {"robust": True})

    def rule_for(self, source: Any) -> str:
        """The rule's name and any caution, as a line of a title."""
        return "; ".join(filter(None, [f"By {self.rule()}", self.caution(source)]))


PUBLIC = [x for x in fields(Settings) if x.name not in ("classic", "keeps_opinions")]


class _Same:
    """Wraps a value that cannot be hashed, so that a key can hold it by identity."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.value is self.value


def _hashable(value: Any) -> Any:
    if isinstance(value, CheckedSeeds):
        return frozenset(value.items()), value.cheats
    try:
        hash(value)
    except TypeError:
        return _Same(value)
    return value
