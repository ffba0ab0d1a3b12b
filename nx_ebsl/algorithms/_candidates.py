"""The methods that a backtest compares."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from .._common import check
from .._common.types import Node
from ..evidence import _times
from ..log import EvidenceLog
from ..model._settings import DISCOUNTING, STOPPING, Settings

#: The candidates that have names, each with its options.
USUAL: dict[str, dict[str, Any]] = {
    "sum": {"method": "sum"},
    "count": {"method": "sum", "count_once": True},
    "ebsl": {},
    "robust": {"robust": True, "count_once": True},
}
#: If the backtest gets any of these settings, they make up the candidate "yours".
_RULE_OPTIONS = {*DISCOUNTING, *STOPPING, "c", "count_once"}
#: All that a candidate's options may hold.
_OPTIONS = {*_RULE_OPTIONS, "seeds", "method", "half_life"}
#: Scores have three digits, so a rough solve will do.
_ROUGH_TOL = 1e-3

#: From the shown ratings and a list of pairs to a score for each pair.
ScoreFunction: TypeAlias = Callable[
    [EvidenceLog, list[tuple[Node, Node]]], Iterable[float]
]


@dataclass(frozen=True)
class Candidate:
    """One way to form opinions from the shown ratings."""

    settings: Settings
    #: Take the plain sum of the ratings about a node, in place of EBSL.
    is_sum: bool = False
    #: Count each rating once, before it fades and adds up with others of its pair.
    each_once: bool = False


@dataclass(frozen=True)
class FunctionCandidate:
    """A user's own way to score the hidden ratings."""

    function: ScoreFunction
    #: Whether its scores are chances. None if the user does not say.
    gives_chances: bool | None = None


def checked_candidates(
    given: Any, shared: Settings, half_life: Any, dated: bool | None
) -> dict[str, Candidate | FunctionCandidate]:
    """Turn the argument `candidates` of `backtest` into candidates, by name.

    `shared` holds the settings of the backtest itself, and `half_life` is that of the
    aged candidates. `dated` tells whether times are dates; it is None unless the split
    is by time.
    """
    own_rule = {
        name: value for name, value in shared.given().items() if name in _RULE_OPTIONS
    }

    candidates: dict[str, Candidate | FunctionCandidate] = {}
    if isinstance(given, Mapping):
        for name, options in given.items():
            if callable(options):
                candidates[name] = FunctionCandidate(options)
            elif isinstance(options, Mapping) and "function" in options:
                candidates[name] = _from_function_options(name, options)
            else:
                candidates[name] = _from_options(name, options, shared, dated)
    else:
        if given is None and own_rule:
            given = list(USUAL)  # to compare it with, without their aged forms
        candidates.update(_picked(_usual_candidates(shared, half_life, dated), given))

    if own_rule:
        # Here `count_once` is a setting, so it means just what it does in a model.
        settings = _settings("yours", own_rule, shared, dated)
        candidates["yours"] = Candidate(settings)
        if shared.half_life is not None:
            aged_rule = {**own_rule, "half_life": half_life}
            settings = _settings("yours", aged_rule, shared, dated)
            candidates["yours, aged"] = Candidate(settings)
    if not candidates:
        raise ValueError("candidates is empty")
    return candidates


def _usual_candidates(
    shared: Settings, half_life: Any, dated: bool | None
) -> dict[str, Candidate]:
    """Return the usual candidates, and with a half-life also their aged forms."""
    candidates = {}
    for name, options in USUAL.items():
        candidates[name] = _from_options(name, options, shared, dated)
    if half_life:
        for name, options in USUAL.items():
            aged = {**options, "half_life": half_life}
            candidates[f"{name}, aged"] = _from_options(name, aged, shared, dated)
    return candidates


def _picked(candidates: dict[str, Candidate], names: Any) -> dict[str, Candidate]:
    """Return the candidates that one name or a list of names picks; all for None."""
    if names is None:
        return candidates
    if isinstance(names, str) or callable(names):
        names = [names]
    picked = {}
    for name in names:
        if callable(name):
            raise ValueError(
                "a function as a candidate needs a name: pass a dict, such as "
                "{'mine': f, 'ebsl': {}}"
            )
        check.one_of("a candidate's name", name, candidates)
        picked[name] = candidates[name]
    return picked


def _from_function_options(name: str, options: Mapping[str, Any]) -> FunctionCandidate:
    """Check a dict that holds a function, and make a candidate of it."""
    if options.keys() - {"function", "chances"} or not callable(options["function"]):
        raise ValueError(
            f"candidate {name!r} must have a function under 'function', and beside it "
            f"only 'chances', got {options!r}"
        )
    gives_chances = options.get("chances")
    if gives_chances is not None:
        gives_chances = check.flag(f"'chances' of candidate {name!r}", gives_chances)
    return FunctionCandidate(options["function"], gives_chances)


def _from_options(
    name: str, options: Any, shared: Settings, dated: bool | None
) -> Candidate:
    """Check a dict of options, and make a candidate of it."""
    if not isinstance(options, Mapping) or options.keys() - _OPTIONS:
        raise ValueError(
            f"candidate {name!r} must be a function, or a dict with some of "
            f"{sorted(_OPTIONS)}, got {options!r}"
        )
    rule = dict(options)
    method = check.one_of("method", rule.pop("method", "ebsl"), ("ebsl", "sum"))
    each_once = check.flag("count_once", rule.pop("count_once", False))
    settings = _settings(name, rule, shared, dated)
    return Candidate(settings, is_sum=method == "sum", each_once=each_once)


def _settings(
    name: str, rule: dict[str, Any], shared: Settings, dated: bool | None
) -> Settings:
    """Return a candidate's settings: its own `rule`, and those that all share."""
    rule = {"tol": _ROUGH_TOL, **rule}
    settings = Settings(**rule, latest=shared.latest, blocked=shared.blocked)
    if settings.half_life is not None:
        if dated is None:
            raise ValueError(
                f"candidate {name!r} has a half_life, which needs a split by time"
            )
        _times.half_lives(settings.half_life, dated)  # which raises if it is no span
    return settings
