"""The public model, and how a function gets one from its arguments."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Iterable
from dataclasses import Field
from functools import wraps
from types import MappingProxyType
from typing import Any, TypeAlias, cast

import networkx as nx

from .._common.message import Message
from .._common.options import F, Unpack, refuse_keywords, takes
from .._common.types import Discount, EvidenceSpec, Node, Seeds
from ..evidence import _times
from ..evidence._attributes import is_graph
from ..evidence._edges import KINDS
from ..evidence.community import CheckedSeeds
from ..log import EvidenceLog
from ..log._log import state_of
from . import _advice
from ._data import Data
from ._memory import Memory
from ._settings import PUBLIC, AllSettings, Settings
from ._snapshot import Snapshot

__all__ = ["TrustModel"]

_NAMES = [x.name for x in PUBLIC]


class TrustModel:
    """Some evidence under some settings, for those who ask more than one question.

    Every function that takes a graph takes a model, and then uses its settings. A
    keyword in the call wins over the model's. A function that cannot use one of the
    settings refuses it by name.

    A model follows its log as that grows. It copies a graph once, so later edits to the
    graph do not show. Threads may share a model, and it can be pickled.

    Parameters
    ----------
    G : NetworkX graph or EvidenceLog
        The ratings. A graph's edges may have a ``time`` and a ``topic``.
    g : {"belief", "sqrt_belief", "expectation", "linear"} or function, default "belief"
        The share of a witness's evidence to accept. "linear" is ``p / theta``. A
        function takes an `Opinion`, and returns a number in [0, 1].
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    robust : bool, default False
        Withstand fake accounts. A group's reports about a node then count at most three
        times the praise that outsiders gave it, unless it holds the observer or a seed.
        It extends the paper's model, and works best with `seeds`.
    seeds : list of users, or dict from user to amount, optional
        Users whom everybody trusts a little from the start. A list shares one unit of
        positive evidence equally. An amount may be a pair ``(p, n)`` or an `Opinion`,
        or negative for a known cheat, whose word then counts for nothing.
    blocked : list of nodes, optional
        Their word counts for nothing, even to themselves. Whatever others say, they
        rank last, with an expectation under 0.01.
    topic : str, optional
        Use the ratings of this topic, and those that have none. All nodes stay.
    until : datetime, date, str or number, optional
        Use the ratings up to and including this time. Nodes that appear later are left
        out, also from `seeds` and `blocked`. If that leaves no trusted seed, the
        community knows nothing.
    latest : bool, default False
        Let a new rating of a pair replace the old one. A rating of 0 withdraws it.
    half_life : timedelta, text such as "90d", number or pair of those, optional
        Let each rating fade to half in this time. A pair has one span for good evidence
        and one for bad, and None in it never fades. Ages count from `until`, or else
        from the last rating of the whole log. A number is for a log of counters.
    count_once : bool, default False
        Let no pair's ratings count as more than one observation, so that a loud rater
        weighs no more than a quiet one.
    theta : float, optional
        For "linear". By default, the largest total of positive referral evidence into
        any one node, which is always large enough.
    relay_limit : float, optional
        Between 0 and 1. No witness passes on more evidence than this times what the
        observer holds in their favour. The robust rule starts from 0.85.
    evidence : str, pair of str, number or function, optional
        Where the evidence is: two attribute names; one attribute that holds a pair, an
        `Opinion` or a signed number; or a function ``(u, v, data) -> (p, n)``. 1
        counts each edge as one good observation. By default ``p`` and ``n``, of which
        a missing one is 0, or else ``evidence``.
    kind : str or None, default "kind"
        The attribute that holds an edge's kind. With None, every edge is a referral.
    tol : float, default 1e-10
        An observer is done when a further step would move the sum of ``|Δb| + |Δd| +
        |Δu|`` over its row by less, and no weight is still growing.
    max_iter : int, optional
        The most steps for an observer, at each level of damping. By default 100,000
        and four for each witness.

    Raises
    ------
    ValueError
        If a setting is out of range, or needs times that the ratings lack.
    NodeNotFound
        If a seed or a blocked node is not in `G`.

    See Also
    --------
    ebsl_reputation : Trust in users' word.

    Notes
    -----
    Ratings are chosen in this order: `topic`, `until`, `latest`, `half_life`,
    `count_once`. Each setting can be read as an attribute, and none can be changed.

    A model remembers recent observers, so a further question about one needs no new
    solve. With the models that `replace` makes of it, it uses at most 256 MiB for that,
    or what one observer needs if that is more. Questions about all observers are not
    remembered.

    Examples
    --------
    >>> model = ebsl.TrustModel(ebsl.market_network(), seeds=["ada"], robust=True)
    >>> ebsl.ebsl_community_reputation(model).ranked(1, worst=True)[0][0]
    'gus'
    >>> ebsl.ebsl_explain(model, ebsl.COMMUNITY, "gus")[0].witness
    'cleo'
    """

    __slots__ = ("_G", "_last")
    _G: Any
    _last: Snapshot

    def __init__(
        self,
        G: nx.Graph | EvidenceLog,
        *,
        g: Discount = "belief",
        c: float = 2,
        robust: bool = False,
        seeds: Seeds = None,
        blocked: Iterable[Node] | None = None,
        topic: str | None = None,
        until: Any = None,
        latest: bool = False,
        half_life: Any = None,
        count_once: bool = False,
        theta: float | None = None,
        relay_limit: float | None = None,
        evidence: EvidenceSpec = None,
        kind: str | None = "kind",
        tol: float = 1e-10,
        max_iter: int | None = None,
    ) -> None:
        given = locals()
        if isinstance(G, TrustModel):
            raise TypeError(
                "G is a model already; for other settings, use its .replace()"
            )
        self._G = _copy(G) if is_graph(G) else G
        self._last = snapshot_of(self._G, **{name: given[name] for name in _NAMES})

    def replace(self, **settings: Unpack[AllSettings]) -> TrustModel:
        """Another model of the same ratings, which shares what was read.

        Parameters
        ----------
        **settings
            Those to change.

        Returns
        -------
        TrustModel
            This one is not changed.

        See Also
        --------
        OpinionMap.changes_from : What differs between two answers.

        Examples
        --------
        >>> model = ebsl.TrustModel(ebsl.market_network())
        >>> ebsl.ebsl_reputation(model.replace(blocked=["ben"]), "ada", "eli").u
        1.0
        """
        refuse_keywords("replace", settings, _NAMES)
        other = object.__new__(type(self))
        other._G, other._last = self._G, self._snapshot().replace(**settings)
        return other

    def _snapshot(self) -> Snapshot:
        last = self._last
        if isinstance(self._G, EvidenceLog):
            state, memory = state_of(self._G), last.memory
            if state is not last.data.source:
                memory.forget_unless(state)
                last = Snapshot(Data(state, last.settings, memory), last.settings)
                self._last = last
        return last

    @property
    def users(self) -> list[Node]:
        """The nodes that have a reputation, and can be observers.

        See Also
        --------
        TrustModel.propositions : The things.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).users
        [1, 2, 3]
        """
        return list(self._snapshot().network.index_of(False))

    @property
    def propositions(self) -> list[Node]:
        """The nodes that have functional trust.

        See Also
        --------
        TrustModel.users : The users.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).propositions
        ['P']
        """
        return list(self._snapshot().network.index_of(True))

    @property
    def now(self) -> Any:
        """The time of the answers: `until`, or that of the last rating.

        It is a `datetime` in UTC, a number for a log of counters, or else None.

        See Also
        --------
        OpinionMap.changes_from : What changed since an earlier time.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, "2024-01-31")])
        >>> print(ebsl.TrustModel(log).now.date())
        2024-01-31
        """
        model = self._snapshot()
        log, until = model.data.times(), model.settings.until
        if not (len(log) and log.is_timed):
            return None
        dated = log.clock.dated
        tick = log.now if until is None else _times.moment("until", until, dated)[0]
        return _times.shown(tick, dated)

    def default_trust(self, target: Node | None = None) -> str:
        """The kind of trust that a question is most likely about.

        Parameters
        ----------
        target : node, optional
            The node to judge.

        Returns
        -------
        {"functional", "referral"}
            Functional for a proposition; or, with no target, if all edges are.

        See Also
        --------
        ebsl_explain : It chooses the kind in this way.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).default_trust("P")
        'functional'
        """
        network = self._snapshot().network
        if target is not None:
            return KINDS[network.asks_functional(target, None)]
        return KINDS[network.is_proposition.any().item() and not len(network.referral)]

    def notes(
        self, source: Node | None = None, *, trust: str | None = None
    ) -> list[str]:
        """What to know before you rely on the answers, in sentences.

        They give the size of the network and its repeated ratings, offer seeds if the
        robust rule has none, and point out known cheats.

        Parameters
        ----------
        source : node, optional
            Also say what limits this observer's view.
        trust : {"referral", "functional"}, optional
            The kind of trust that they ask about. By default `default_trust`.

        Returns
        -------
        list of str
            The command prints these.

        Warns
        -----
        UserWarning
            If the robust view of the other seeds distrusts a seed.

        See Also
        --------
        ebsl_explain : Whose evidence makes up a verdict.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).notes()
        ['3 users, 1 propositions, 3 referral and 1 functional edges']
        """
        model = self._snapshot()
        notes, settings = [_size(model), _advice.repeats(model)], model.settings
        _advice.doubt_seeds(model.replace(robust=True))
        if settings.robust and not (settings.seeds and settings.seeds.trusts_any):
            notes.append(_advice.offer_seeds(model))
        cheats = model.network.names(model.seeding.is_cheat.nonzero()[0])
        notes += (model.seeding.notes[x].about(x) for x in cheats[:3])
        if source is not None:
            trust = trust or self.default_trust()
            functional = model.network.asks_functional(None, trust)
            notes.append(_advice.why_alone(model, source, functional))
            notes.append(settings.caution(source))
        return list(filter(None, notes))

    def to_networkx(self) -> nx.DiGraph:
        """A new graph of the evidence that the settings select, added up by pair.

        Returns
        -------
        DiGraph or MultiDiGraph
            A multigraph only if some pair has both kinds of edge. A proposition whose
            ratings are all left out keeps one edge with no evidence, and so its role.

        See Also
        --------
        write_evidence : Write it to a file.

        Examples
        --------
        >>> model = ebsl.TrustModel(ebsl.from_ratings([("a", "b", 6, 2)]))
        >>> model.replace(count_once=True).to_networkx().edges["a", "b"]["p"]
        0.75
        """
        model = self._snapshot()
        return model.data.totals(model.settings).to_networkx()

    def __getattr__(self, name: str) -> Any:
        if name not in _NAMES:
            raise AttributeError(f"a TrustModel has no attribute {name!r}")
        value = getattr(self._last.settings, name)
        return MappingProxyType(value) if isinstance(value, dict) else value

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self.__slots__:
            raise AttributeError(f"a model cannot be changed; use .replace({name}=...)")
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        model = self._snapshot()
        given = [
            f"{len(x):,} {name}" if name in ("seeds", "blocked") else f"{name}={x!r}"
            for name, x in model.settings.given().items()
        ]
        return f"<TrustModel of {'; '.join([_size(model), *given])}>"

    def __getstate__(self) -> dict[str, Any]:
        # Only public and built-in types, so that later releases can open it.
        settings = self._last.settings.given()
        seeds = settings.pop("seeds", CheckedSeeds())
        state = {"version": 1, "G": self._G, "settings": settings}
        return state | {"seeds": dict(seeds), "cheats": list(seeds.cheats)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        seeds = CheckedSeeds(state["seeds"])
        seeds.cheats = frozenset(state["cheats"])
        self._G = state["G"]
        self._last = snapshot_of(self._G, seeds=seeds or None, **state["settings"])


#: What every function takes as its ratings.
Ratings: TypeAlias = nx.Graph | EvidenceLog | TrustModel


def _size(model: Snapshot) -> str:
    network = model.network
    return (
        f"{len(network.users):,} users, {network.is_proposition.sum():,} propositions, "
        f"{len(network.referral):,} referral and {len(network.functional):,} "
        "functional edges"
    )


def _copy(G: nx.Graph) -> nx.Graph:
    """A plain copy, also of a view or of a subclass."""
    classes = (nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph)
    H = classes[G.is_multigraph()][G.is_directed()]()
    H.graph.update(G.graph)
    H.add_nodes_from(G.nodes.items())
    keys = {"keys": True} if G.is_multigraph() else {}
    H.add_edges_from(G.edges(data=True, **keys))
    return H


def snapshot_of(G: Any, *, needs_rows: bool = False, **settings: Any) -> Snapshot:
    """The model as it is now, with these settings. A graph or a log gets a new one.

    With `needs_rows`, the caller will use the single ratings and not only their totals.
    Settings that would lose a log's times are then refused before anything is read.
    """
    if isinstance(G, TrustModel):
        return G._snapshot().replace(**settings)  # noqa: SLF001
    checked, memory = Settings(**settings), Memory()
    if isinstance(G, EvidenceLog):
        memory.forget_unless(G := state_of(G))
    return Snapshot(Data(G, checked, memory, needs_rows), checked)


def takes_model(
    refuses: Collection[str] = (),
    ignores: Collection[str] = (),
    more: Iterable[Field[Any]] = (),
) -> Callable[[F], F]:
    """A decorator for a function whose first argument may be a model.

    The function takes all settings as keywords, and `more`; but not those that it
    `refuses` because it cannot honour them, or `ignores` because they do not bear on
    its answer. A model's settings stand in for the defaults in its signature.
    """

    def decorate(function: F) -> F:
        parameters = list(inspect.signature(function).parameters)
        spelled_out = {x: i for i, x in enumerate(parameters) if x in _NAMES}

        @wraps(function)
        def with_model(*args: Any, **keywords: Any) -> Any:
            G = args[0] if args else keywords.get(parameters[0])
            if isinstance(G, TrustModel):
                settings = G._last.settings  # noqa: SLF001
                if refuses and (refused := settings.given().keys() & refuses):
                    raise ValueError(_refusal(function.__name__, min(refused)))
                for name, place in spelled_out.items():
                    if place >= len(args):
                        keywords.setdefault(name, getattr(settings, name))
            return function(*args, **keywords)

        usable = [x for x in PUBLIC if x.name not in (*refuses, *ignores)]
        return takes([*usable, *more])(cast(F, with_model))

    return decorate


def _refusal(function: str, name: str) -> Message:
    said = f"{function} cannot use the setting {name}, and would ignore it"
    return Message(said, "leave {} out of the model", name)
