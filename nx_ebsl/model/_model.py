"""The public class: some ratings under some settings."""

from __future__ import annotations

from collections.abc import Iterable
from functools import wraps
from types import MappingProxyType
from typing import Any, cast

import networkx as nx

from .._common.options import F, Unpack, refuse_keywords
from .._common.types import Discount, EvidenceSpec, Node, Seeds
from .._reading.options import RowOptions, reading_options
from ..evidence import _times
from ..evidence._attributes import is_graph
from ..evidence._edges import FUNCTIONAL, REFERRAL
from ..evidence.community import CheckedSeeds, Measured
from ..log import EvidenceLog
from . import _advice
from ._copying import copy_of_graph
from ._edited import EditedData
from ._following import Follower
from ._settings import NAMES, AllSettings, Settings
from ._snapshot import Snapshot
from ._what_if import edited

__all__ = ["TrustModel"]


def _noting_choice_of_rule(init: F) -> F:
    """Let a model know whether `robust` was given, or is only at its default."""

    @wraps(init)
    def noting(self: TrustModel, *args: Any, **keywords: Any) -> None:
        init(self, *args, **keywords)
        self._is_rule_chosen = "robust" in keywords

    return cast(F, noting)


class TrustModel:
    """Ratings together with settings, for asking several questions about them.

    Every function that takes a graph also takes a model, and then uses its settings. A
    keyword in the call overrides the model's setting. A function that cannot use one of
    the settings raises an error that names it.

    A model of a log sees the ratings that are added to the log later. A model of a
    graph copies it once, so later edits to the graph have no effect. Threads may share
    a model, and it can be pickled.

    Parameters
    ----------
    G : NetworkX graph or EvidenceLog
        The ratings. A graph's edges may have a ``time`` and a ``topic``.
    g : {"belief", "sqrt_belief", "expectation", "linear"} or function, default "belief"
        The discounting rule. It gives the share of a witness's evidence to accept, from
        the observer's opinion of that witness. The observer is the user whose view you
        ask for, and every other user is a witness. "linear" is ``p / theta``. A
        function takes an `Opinion`, and returns a number in [0, 1].
    c : float, default 2
        The amount of evidence at which uncertainty is one half.
    robust : bool, default False
        Use the robust rule, which resists fake accounts. A group's ratings of any one
        node then count for at most three times the praise (positive evidence) that
        outsiders gave the group. This limit does not apply to a group that contains the
        observer or a seed. The rule extends the paper's model, and works best with
        `seeds`.
    seeds : list of users, or dict from user to amount, optional
        Users whom everybody trusts a little from the start. A list shares one unit of
        positive evidence equally. An amount may be a pair ``(p, n)`` or an `Opinion`,
        or a negative number. A negative number marks a known cheat, whose ratings then
        get no weight.
    blocked : list of nodes, optional
        Their ratings get no weight, even when they are the observer. Whatever others
        say, they rank last, with an expectation under 0.01.
    topic : str, optional
        Use the ratings of this topic, and those that have none. All nodes stay.
    until : datetime, date, str or number, optional
        Use the ratings up to and including this time. Nodes that appear later are left
        out, also from `seeds` and `blocked`. If that leaves no trusted seed, the
        observer `COMMUNITY` has no evidence.
    latest : bool, default False
        Let a new rating of a pair replace the old one. A rating of 0 withdraws it.
    half_life : timedelta, text such as "90d", number or pair of those, optional
        Let each rating fade to half in this time. A pair gives one half-life for
        positive evidence and one for negative; None in a pair means no fading. Ages are
        measured from `until`, or else from the last rating of the whole log. Use a
        number if the log's times are plain numbers. For ratings in stars, give only one
        half-life: with two, a rating's number of stars would change as it ages.
    count_once : bool, default False
        Count all ratings from one node to another as at most one observation, so that
        large or repeated ratings weigh no more than a single rating of 1.
    theta : float, optional
        For "linear". By default, the largest total of positive referral evidence into
        any one node, which is always large enough.
    relay_limit : float, optional
        Between 0 and 1. The evidence that a witness passes on is at most this number
        times the observer's positive evidence about that witness. The robust rule
        starts from 0.85.
    cutoff : int, optional
        Use only the ratings of users whom the observer reaches in at most
        ``cutoff - 1`` edges with positive evidence. All other ratings are treated as if
        they held no evidence. With 2, these are the users whom the observer rated
        positively. A trusted seed is one edge away. No path goes through a blocked node
        or a known cheat.
    evidence : str, pair of str, number or function, optional
        Where the evidence is: two attribute names; one attribute that holds a pair, an
        `Opinion` or a signed number; or a function ``(u, v, data) -> (p, n)``. The
        number 1 counts each edge as one good observation. By default the attributes
        ``p`` and ``n`` are read, and if one of them is missing it is 0. If both are
        missing, the attribute ``evidence`` is read.
    kind : str or None, default "kind"
        The attribute that holds an edge's kind. With None, every edge is a referral.
    tol : float, default 1e-10
        The iteration for an observer stops when a further step would change their
        opinions by less than this, and no weight is still growing. The change is the
        sum of ``|Δb| + |Δd| + |Δu|`` over all of that observer's opinions.
    max_iter : int, optional
        The maximum number of steps for an observer, at each level of damping. By
        default 100,000 plus four for each witness.

    Raises
    ------
    ValueError
        If a setting is out of range, or needs times that the ratings lack.
    NodeNotFound
        If a seed or a blocked node is not in `G`.

    See Also
    --------
    ebsl_reputation : Trust in what users report.

    Notes
    -----
    Ratings are chosen in this order: `topic`, `until`, `latest`, `half_life`,
    `count_once`. Each setting can be read as an attribute, and none can be changed.

    A model caches the solutions for recent observers, so a further question about one
    of them is not solved again. The model and those that `replace` makes from it use at
    most 256 MiB for this together, in addition to what the latest question needs.
    Questions about all observers are not cached.

    Examples
    --------
    >>> model = ebsl.TrustModel(ebsl.market_network(), seeds=["ada"], robust=True)
    >>> ebsl.ebsl_community_reputation(model).ranked(1, worst=True)[0][0]
    'gus'
    >>> ebsl.ebsl_explain(model, ebsl.COMMUNITY, "gus")[0].witness
    'cleo'
    """

    __slots__ = ("_follower", "_is_rule_chosen")
    _follower: Follower
    _is_rule_chosen: bool

    @_noting_choice_of_rule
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
        cutoff: int | None = None,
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
        settings = Settings(**{name: given[name] for name in NAMES})
        if is_graph(G):
            G = copy_of_graph(G)
        self._follower = Follower(G, settings)
        self._follower.snapshot()  # which checks the settings against the ratings

    def replace(self, **settings: Unpack[AllSettings]) -> TrustModel:
        """A model with other settings, which shares the ratings already read.

        Parameters
        ----------
        **settings
            The settings to change.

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
        refuse_keywords("replace", settings, NAMES)
        follower = self._follower.changed(**settings)
        return self._of(follower, self._is_rule_chosen or "robust" in settings)

    @reading_options(RowOptions)
    def what_if(
        self,
        *,
        add_edges: Any = None,
        remove_edges: Iterable[tuple[Node, Node]] | None = None,
        remove_nodes: Iterable[Node] | None = None,
        **options: Unpack[RowOptions],
    ) -> TrustModel:
        """Another model with the same settings, and with some ratings changed.

        Removals come first. This model and its data are not changed.

        Parameters
        ----------
        add_edges : EvidenceLog, or what `EvidenceLog.extend` takes, optional
            Further ratings. A rating without a time gets the time `now` of this model.
        remove_edges : list of (rater, rated), optional
            All ratings from the rater to the rated node then hold no evidence. Both
            nodes keep their roles as users or things. In an undirected graph, each
            direction is a separate pair.
        remove_nodes : list of nodes, optional
            They are removed, with all ratings by them and about them. Other nodes keep
            their roles, and other seeds keep their amounts. If the last trusted seed is
            removed, the observer `COMMUNITY` has no evidence.

        Returns
        -------
        TrustModel
            It holds the ratings as they are now, and does not follow a growing log.

        Other Parameters
        ----------------
        **options
            How to read `add_edges`, such as ``kind`` or ``scale``. See `read_log`.

        Raises
        ------
        NodeNotFound
            If a node to remove, or an end of a pair, is not in the ratings.
        NetworkXError
            If there is no rating from the first node of a pair to the second.
        ValueError
            If an added rating cannot be read, or comes after `until`.

        Warns
        -----
        UserWarning
            In the same cases as `EvidenceLog.extend`. Also if an added referral rating
            is about a node that is a thing and not a user.

        See Also
        --------
        OpinionMap.changes_from : What differs between two answers.
        ebsl_influence : The ratings whose removal matters most.

        Notes
        -----
        The new model keeps this model's `now` and default `theta`, so that only the
        changed ratings affect a verdict. They change only if an added rating is later
        or needs a greater theta. To choose other ratings as well, with `topic` for
        example, call `replace` first.

        Examples
        --------
        >>> G = ebsl.from_ratings([("a", "b", 6, 0), ("b", "c", 8, 0)])
        >>> model = ebsl.TrustModel(G)
        >>> ebsl.ebsl_reputation(model.what_if(add_edges=[("a", "c", -2)]), "a", "c")
        Opinion(b=0.6, d=0.2, u=0.2)
        >>> ebsl.ebsl_reputation(model.what_if(remove_edges=[("a", "b")]), "a", "c")
        Opinion(b=0, d=0, u=1)
        """
        snapshot = self._follower.snapshot()
        data = edited(snapshot, add_edges, remove_edges, remove_nodes, dict(options))
        follower = Follower(data, snapshot.settings)
        follower.snapshot()  # which checks the settings against the new ratings
        return self._of(follower, self._is_rule_chosen)

    @classmethod
    def _of(cls, follower: Follower, is_rule_chosen: bool) -> TrustModel:
        """A model of ratings that have been read already."""
        model = object.__new__(cls)
        model._follower = follower
        model._is_rule_chosen = is_rule_chosen
        return model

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
        return list(self._follower.outline().network.index_of(functional=False))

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
        return list(self._follower.outline().network.index_of(functional=True))

    @property
    def now(self) -> Any:
        """The time of the answers: `until`, or that of the last rating.

        It is a `datetime` in UTC, a number if the log's times are plain numbers, or
        else None.

        See Also
        --------
        OpinionMap.changes_from : What changed since an earlier time.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, "2024-01-31")])
        >>> print(ebsl.TrustModel(log).now.date())
        2024-01-31
        """
        snapshot = self._follower.snapshot()
        log = snapshot.data.times()
        if len(log) == 0 or not log.is_timed:
            return None
        dated = log.clock.dated
        until = snapshot.settings.until
        if until is None:
            return _times.shown(log.now, dated)
        tick, _ = _times.moment("until", until, dated)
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
            "functional" if the target is a proposition (a rated thing), or if there is
            no target and all edges are functional. Otherwise "referral".

        See Also
        --------
        ebsl_explain : It chooses the kind in this way.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).default_trust("P")
        'functional'
        """
        network = self._follower.outline().network
        if target is None:
            has_referrals = len(network.referral) > 0
            is_functional = network.is_proposition.any() and not has_referrals
        else:
            is_functional = network.asks_functional(target, None)
        return FUNCTIONAL if is_functional else REFERRAL

    def notes(
        self, source: Node | None = None, *, trust: str | None = None
    ) -> list[str]:
        """What to know before you rely on the answers, in sentences.

        They give the size of the network and its repeated ratings, suggest seeds if the
        robust rule has none, and point out known cheats.

        Parameters
        ----------
        source : node, optional
            Also say what limits this observer's view.
        trust : {"referral", "functional"}, optional
            The kind of trust that the observer asks about. By default `default_trust`.

        Returns
        -------
        list of str
            The command prints these.

        Warns
        -----
        UserWarning
            If, under the robust rule, a seed is distrusted from the point of view of
            the other seeds.

        See Also
        --------
        ebsl_explain : Whose evidence makes up a verdict.

        Examples
        --------
        >>> ebsl.TrustModel(ebsl.loop_network()).notes()
        ['3 users, 1 propositions, 3 referral and 1 functional edges']
        """
        snapshot = self._follower.snapshot()
        settings = snapshot.settings
        _advice.warn_of_distrusted_seeds(snapshot.replace(robust=True))

        notes = [_size(snapshot), _advice.repeats(snapshot)]
        names_trusted_seeds = settings.seeds is not None and settings.seeds.trusts_any
        if settings.robust and not names_trusted_seeds:
            notes.append(_advice.offer_seeds(snapshot))
        cheats = snapshot.network.names(snapshot.seeding.is_cheat.nonzero()[0])
        for cheat in cheats[:3]:
            notes.append(snapshot.seeding.notes[cheat].about(cheat))
        if source is not None:
            if not trust:
                trust = self.default_trust()
            functional = snapshot.network.asks_functional(None, trust)
            notes.append(_advice.why_alone(snapshot, source, functional))
            notes.append(settings.caution(source))
        return [note for note in notes if note]

    def to_networkx(self) -> nx.DiGraph:
        """A new graph of the evidence that the settings select, added up by pair.

        Returns
        -------
        DiGraph or MultiDiGraph
            A multigraph only if some pair has both kinds of edge. A proposition whose
            ratings are all left out keeps one edge with no evidence, so that it is
            still a proposition.

        See Also
        --------
        write_evidence : Write it to a file.

        Examples
        --------
        >>> model = ebsl.TrustModel(ebsl.from_ratings([("a", "b", 6, 2)]))
        >>> model.replace(count_once=True).to_networkx().edges["a", "b"]["p"]
        0.75
        """
        snapshot = self._follower.snapshot()
        return snapshot.data.totals(snapshot.settings).to_networkx()

    def __getattr__(self, name: str) -> Any:
        if name not in NAMES:
            raise AttributeError(f"a TrustModel has no attribute {name!r}")
        value = getattr(self._follower.settings, name)
        if isinstance(value, dict):
            return MappingProxyType(value)
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self.__slots__:
            raise AttributeError(f"a model cannot be changed; use .replace({name}=...)")
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        parts = [_size(self._follower.outline(even_with_until=True))]
        for name, value in self._follower.settings.given().items():
            if name in ("seeds", "blocked"):
                parts.append(f"{len(value):,} {name}")
            else:
                parts.append(f"{name}={value!r}")
        return f"<TrustModel of {'; '.join(parts)}>"

    def __getstate__(self) -> dict[str, Any]:
        # Only public and built-in types, so that later releases can open it.
        ratings = self._follower.ratings
        settings = self._follower.settings
        given = settings.given()
        seeds = given.pop("seeds", CheckedSeeds())
        state = {
            "version": 1,
            "settings": given,
            "seeds": {node: tuple(amount) for node, amount in seeds.items()},
            "cheats": list(seeds.cheats),
            "is_rule_chosen": self._is_rule_chosen,
        }
        if isinstance(ratings, EditedData):
            return state | {"edited": ratings.packed(settings)}
        return state | {"G": ratings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        settings = dict(state["settings"])
        if state["seeds"]:
            cheats = set(state["cheats"])
            settings["seeds"] = {
                node: amount if node in cheats else Measured(amount)
                for node, amount in state["seeds"].items()
            }
        checked = Settings(**settings)
        if "edited" in state:
            ratings = EditedData.unpacked(state["edited"], checked)
        else:
            ratings = state["G"]
        self._follower = Follower(ratings, checked)
        # Release 0.4.0 did not store this, so its models give no warning.
        self._is_rule_chosen = state.get("is_rule_chosen", True)


def _size(snapshot: Snapshot) -> str:
    """The numbers of nodes and edges, in words."""
    network = snapshot.network
    return (
        f"{len(network.users):,} users, {network.is_proposition.sum():,} propositions, "
        f"{len(network.referral):,} referral and {len(network.functional):,} "
        "functional edges"
    )


def follower_of(model: TrustModel) -> Follower:
    """A model's ratings and settings, for the functions that take a model."""
    return model._follower  # noqa: SLF001 - the one door to what a model holds


def is_rule_chosen(model: TrustModel) -> bool:
    """Whether somebody gave the model's `robust`, either way."""
    return model._is_rule_chosen  # noqa: SLF001 - no public name is needed for it
