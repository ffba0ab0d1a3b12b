"""How a function gets a snapshot from a graph, a log or a model, and its keywords."""

import inspect
from collections.abc import Callable, Collection, Iterable
from dataclasses import Field
from functools import wraps
from typing import Any, TypeAlias, cast

import networkx as nx

from .._common.errors import UnchosenRuleWarning, warn
from .._common.message import Message
from .._common.options import F, takes
from ..evidence.community import COMMUNITY
from ..log import EvidenceLog
from ..log._log import state_of
from ._data import Data
from ._model import TrustModel, follower_of, is_rule_chosen
from ._settings import NAMES, PUBLIC, Settings
from ._snapshot import Snapshot

#: What every function takes as its ratings.
Ratings: TypeAlias = nx.Graph | EvidenceLog | TrustModel


def snapshot_of(G: Any, *, needs_rows: bool = False, **settings: Any) -> Snapshot:
    """The ratings of a graph, a log or a model as they are now, under these settings.

    With `needs_rows`, the caller will use the single ratings and not only their totals.
    Settings that would lose a log's times are then refused before anything is read.
    """
    if isinstance(G, TrustModel):
        return follower_of(G).snapshot(**settings)
    checked = Settings(**settings)
    if isinstance(G, EvidenceLog):
        G = state_of(G)
    return Snapshot(Data(G, checked, needs_rows), checked)


def takes_model(
    refuses: Collection[str] = (),
    ignores: Collection[str] = (),
    more: Iterable[Field[Any]] = (),
    *,
    asks_community: bool = False,
) -> Callable[[F], F]:
    """A decorator for a function whose first argument may be a model.

    The function takes all settings as keywords, and `more`; but not those that it
    `refuses` because it cannot honour them, or `ignores` because they do not bear on
    its answer. A model's settings stand in for the defaults in its signature. With
    `asks_community`, it gives the community's view though it has no `source`.
    """
    usable = [x for x in PUBLIC if x.name not in refuses and x.name not in ignores]
    takes_robust = any(setting.name == "robust" for setting in usable)

    def decorate(function: F) -> F:
        parameters = inspect.signature(function).parameters
        names = list(parameters)
        is_robust_by_default = "robust" in names and parameters["robust"].default

        @wraps(function)
        def with_model(*args: Any, **keywords: Any) -> Any:
            given = dict(zip(names, args, strict=False)) | keywords
            G = given.get(names[0])
            has_default_rule = "robust" not in given
            if isinstance(G, TrustModel):
                settings = follower_of(G).settings
                _refuse_settings(function.__name__, settings, refuses)
                for name in names:
                    if name in NAMES and name not in given:
                        keywords[name] = getattr(settings, name)
                is_unchosen = has_default_rule and not is_rule_chosen(G)
            else:
                is_unchosen = has_default_rule and not is_robust_by_default
            result = function(*args, **keywords)
            if (
                takes_robust
                and is_unchosen
                and (asks_community or _has_community(given))
            ):
                _warn_of_unchosen_rule()
            return result

        # The manual's table of settings is made from this and from the signature.
        vars(with_model)["_refused_settings"] = frozenset(refuses)
        return takes([*usable, *more])(cast(F, with_model))

    return decorate


def _refuse_settings(function: str, settings: Settings, names: Collection[str]) -> None:
    """Raise an error if one of these settings is given, since it would be ignored."""
    if not names:
        return
    refused = settings.given().keys() & names
    if refused:
        name = min(refused)
        said = f"{function} cannot use the setting {name}, and would ignore it"
        raise ValueError(Message(said, "leave {} out of the model", name))


def _has_community(arguments: dict[str, Any]) -> bool:
    """Whether a call names the community as its source, or as one of its sources."""
    if arguments.get("source") is COMMUNITY:
        return True
    sources = arguments.get("sources")
    return isinstance(sources, Collection) and any(x is COMMUNITY for x in sources)


def _warn_of_unchosen_rule() -> None:
    """Tell the user that the community's view is plain, though they did not say so."""
    said = (
        "no rule was chosen, so this view of the community is by the paper's rule, "
        "while ebsl_community_reputation on a graph or a log is robust by default"
    )
    advice = "choose {} to withstand fake accounts, or {} to keep these figures"
    message = Message(said, advice, {"robust": True}, {"robust": False})
    warn(message, UnchosenRuleWarning)
