"""Trust networks to try things on."""

# A seed must give the same network in every release. So the random numbers are always
# drawn in the same order, and in the same amounts.

import math

import networkx as nx
import numpy as np
from networkx.utils import create_random_state

from ._common import check
from ._common.types import Floats, Ints
from .evidence._edges import FUNCTIONAL, REFERRAL
from .log import EvidenceLog

__all__ = [
    "bridge_network",
    "loop_network",
    "random_market_log",
    "random_trust_network",
]

#: From the two ends of an edge to its `(p, n)`.
_Evidence = dict[tuple[int, int | str], tuple[int, int]]

# The defaults and the limits of `random_trust_network`.
_USERS_PER_PROPOSITION = 10
_REFERRALS_PER_USER = 5
_RATINGS_PER_PROPOSITION = 5
_MOST_DEALINGS = 10_000

# The story of `random_market_log`.
_HONEST_TRADERS = [0, 1, 2]
_TURNCOAT = 3
_MARKET_OPENS = np.datetime64("2023-01-01T00:00")
_TURNCOAT_TURNS = np.datetime64("2024-03-01")
_MINUTES_OPEN = (365 + 366) * 24 * 60


def bridge_network(case: str = "C1") -> nx.DiGraph:
    """The paper's network of users 1 to 7 and proposition "P".

    The edge from 4 to 5 bridges two parallel paths, so classic Subjective Logic
    cannot evaluate the whole network.

    Parameters
    ----------
    case : {"C1", "C2", "C3"}
        The paper's three sets of evidence. C2 has ten times the negative evidence
        about P; C3 has (10000, 0) on every edge.

    Returns
    -------
    DiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    Raises
    ------
    ValueError
        If there is no such case.

    See Also
    --------
    loop_network : The paper's smallest loop.
    compare_methods : The paper's six methods side by side.

    Examples
    --------
    >>> ebsl.bridge_network("C2").edges[7, "P"]
    {'p': 10, 'n': 900, 'kind': 'functional'}
    """
    check.one_of("case", case, ("C1", "C2", "C3"))
    evidence: _Evidence = {
        (1, 2): (400, 300),
        (2, 3): (10, 5),
        (3, 4): (500, 0),
        (3, 5): (500, 0),
        (4, 5): (500, 0),
        (4, 6): (500, 0),
        (5, 6): (500, 0),
        (6, 7): (5, 5),
        (7, "P"): (10, 90),
    }
    if case == "C2":
        evidence[7, "P"] = (10, 900)
    elif case == "C3":
        evidence = dict.fromkeys(evidence, (10000, 0))
    return _paper_network(evidence)


def loop_network() -> nx.DiGraph:
    """The paper's loop: 1 trusts 2, 2 and 3 trust each other, and 3 rates "P".

    The paper gives only the shape; the amounts of evidence are ours.

    Returns
    -------
    DiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    See Also
    --------
    bridge_network : The paper's example.

    Examples
    --------
    >>> list(ebsl.loop_network().edges)
    [(1, 2), (2, 3), (3, 2), (3, 'P')]
    """
    evidence: _Evidence = {
        (1, 2): (8, 2),
        (2, 3): (10, 1),
        (3, 2): (12, 2),
        (3, "P"): (9, 1),
    }
    return _paper_network(evidence)


def _paper_network(evidence: _Evidence) -> nx.DiGraph:
    """A network whose only proposition is "P", as in the paper."""
    G = nx.DiGraph()
    for (source, target), (p, n) in evidence.items():
        kind = FUNCTIONAL if target == "P" else REFERRAL
        G.add_edge(source, target, p=p, n=n, kind=kind)
    return G


def random_trust_network(
    n: int,
    *,
    referrals: int | None = None,
    propositions: int | None = None,
    ratings: int | None = None,
    dishonest: float = 0.1,
    seed: int | np.random.RandomState | np.random.Generator | None = None,
) -> nx.DiGraph:
    """A random network with heavy-tailed degrees and both kinds of edge.

    Every node has a hidden ``quality``, kept as a node attribute: the probability that
    a transaction with it goes well. An edge counts the good and bad outcomes of a
    heavy-tailed number of transactions.

    Parameters
    ----------
    n : int
        The number of users, which are ``0 .. n - 1``.
    referrals : int, optional
        The number of referral edges. By default five per user, if there are enough
        pairs.
    propositions : int, optional
        The number of propositions, "P0", "P1", ... By default one for ten users.
    ratings : int, optional
        The number of functional edges, at least one for each proposition. By
        default five for each, if there are enough pairs.
    dishonest : float, default 0.1
        The probability that a node is of low quality.
    seed : int or NumPy random generator, optional
        The same seed gives the same network.

    Returns
    -------
    DiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    Raises
    ------
    ValueError
        If an argument is out of range.

    See Also
    --------
    random_market_log : Made-up ratings with times.

    Examples
    --------
    >>> G = ebsl.random_trust_network(50, seed=1)
    >>> len(G), G.number_of_edges()
    (55, 275)
    """
    n = check.count("n", n)
    if propositions is None:
        propositions = math.ceil(n / _USERS_PER_PROPOSITION)
    propositions = check.count("propositions", propositions)
    if referrals is None:
        referrals = min(_REFERRALS_PER_USER * n, n * (n - 1) // 2)
    if ratings is None:
        ratings = min(_RATINGS_PER_PROPOSITION, n) * propositions
    _check_edge_count("referrals", referrals, least=0, most=n * (n - 1))
    _check_edge_count("ratings", ratings, least=propositions, most=n * propositions)
    rng = create_random_state(seed)
    dishonest = check.fraction("dishonest", dishonest)

    # The users come first, and then the propositions.
    size = n + propositions
    users = np.arange(n)
    things = np.arange(n, size)
    names: list[int | str] = list(range(n))
    names += [f"P{number}" for number in range(propositions)]

    is_dishonest = rng.random(size) < dishonest
    low_quality = rng.beta(2, 8, size)
    high_quality = rng.beta(18, 2, size)
    quality = np.where(is_dishonest, low_quality, high_quality)
    # How likely a node is to be at either end of an edge.
    activity = 1 + rng.pareto(1.5, size)

    G = nx.DiGraph()
    for name, chance in zip(names, quality.tolist(), strict=True):
        G.add_node(name, quality=chance)

    # A pair of nodes is coded as `source * size + target`. Each proposition gets one
    # rater for sure.
    no_pairs = np.array([], dtype=int)
    first_ratings = no_pairs
    if propositions > 0:
        first_raters = rng.choice(users, propositions)
        first_ratings = first_raters * size + things

    referral_pairs = _distinct_pairs(rng, activity, users, users, no_pairs, referrals)
    _add_dealings(G, rng, referral_pairs, quality, REFERRAL)
    rating_pairs = _distinct_pairs(rng, activity, users, things, first_ratings, ratings)
    _add_dealings(G, rng, rating_pairs, quality, FUNCTIONAL)
    return G


def _check_edge_count(name: str, count: int, *, least: int, most: int) -> None:
    """Raise an error unless a network can have this many edges of one kind."""
    if check.count(name, count, least) > most:
        raise ValueError(f"{name}={count} is more than the {most} possible pairs")


def _distinct_pairs(
    rng: np.random.RandomState,
    activity: Floats,
    sources: Ints,
    targets: Ints,
    pairs: Ints,
    wanted: int,
) -> Ints:
    """Add to `pairs`, coded as `source * size + target`, until there are `wanted`."""
    size = len(activity)
    while len(pairs) < wanted:
        # More are drawn than are wanted, since loops and repeats drop out.
        source = _draw_by_activity(rng, activity, sources, 2 * wanted)
        target = _draw_by_activity(rng, activity, targets, 2 * wanted)
        new_pairs = (source * size + target)[source != target]

        drawn = np.concatenate([pairs, new_pairs])
        _, first_places = np.unique(drawn, return_index=True)
        pairs = drawn[np.sort(first_places)][:wanted]
        # Even out the chances, or a dense graph would wait long for its rare pairs.
        activity = np.sqrt(activity)
    return pairs


def _draw_by_activity(
    rng: np.random.RandomState, activity: Floats, nodes: Ints, count: int
) -> Ints:
    """Draw from the `nodes` with replacement, in proportion to their activity."""
    chances = activity[nodes] / activity[nodes].sum()
    return rng.choice(nodes, count, p=chances)


def _add_dealings(
    G: nx.DiGraph, rng: np.random.RandomState, pairs: Ints, quality: Floats, kind: str
) -> None:
    """Add an edge for each coded pair, with the outcomes of some random dealings."""
    names = list(G)
    sources, targets = np.divmod(pairs, len(names))
    heavy_tailed = 1 + 3 * rng.pareto(1.5, len(pairs))
    dealings = np.minimum(heavy_tailed, _MOST_DEALINGS).astype(int)
    good = rng.binomial(dealings, quality[targets])
    bad = dealings - good
    for source, target, p, n in zip(
        sources.tolist(), targets.tolist(), good.tolist(), bad.tolist(), strict=True
    ):
        G.add_edge(names[source], names[target], p=p, n=n, kind=kind)


def random_market_log(
    n: int = 60,
    *,
    ratings: int = 3000,
    seed: int | np.random.RandomState | np.random.Generator | None = None,
) -> EvidenceLog:
    """Two years of ratings of +1 and -1 in a market, in which a good seller turns bad.

    Traders 0, 1 and 2 are honest and busy, and so make good seeds. Trader 3 is equally
    good until 1 March 2024, and cheats from then on. Of the others, one in seven always
    cheats. Some raters are harsher than others.

    Parameters
    ----------
    n : int, default 60
        The number of traders, which are ``0 .. n - 1``. At least 5.
    ratings : int, default 3000
        The number of ratings.
    seed : int or NumPy random generator, optional
        The same seed gives the same log.

    Returns
    -------
    EvidenceLog
        The ratings, with their times.

    Raises
    ------
    ValueError
        If an argument is out of range.

    See Also
    --------
    market_network : A small, made-up market.

    Examples
    --------
    >>> ebsl.random_market_log(seed=1)
    <EvidenceLog of 3,000 ratings among 60 nodes, with times>
    """
    n = check.count("n", n, 5)
    ratings = check.count("ratings", ratings, 1)
    rng = create_random_state(seed)
    quality, activity, harshness = _random_traders(rng, n)

    raters, ratees = rng.choice(n, (2, ratings), p=activity / activity.sum())
    # A trader who was drawn twice rates the next one instead.
    ratees = np.where(ratees == raters, (raters + 1) % n, ratees)
    minutes = np.sort(rng.choice(_MINUTES_OPEN, ratings))
    times = _MARKET_OPENS + minutes.astype("timedelta64[m]")

    has_turned = (ratees == _TURNCOAT) & (times >= _TURNCOAT_TURNS)
    chance_of_good_deal = np.where(has_turned, 0.1, quality[ratees])
    chance_of_praise = chance_of_good_deal * (1 - harshness[raters])
    signs = np.where(rng.random(ratings) < chance_of_praise, 1, -1)

    table = np.rec.fromarrays(
        [raters, ratees, signs, times], formats=None, names="source,target,rating,time"
    )
    return EvidenceLog(table)


def _random_traders(
    rng: np.random.RandomState, count: int
) -> tuple[Floats, Floats, Floats]:
    """The quality, the activity and the harshness of each trader.

    Quality is the chance that a deal with them goes well. Harshness is the chance that
    they give a bad rating for a good deal.
    """
    # One in seven cheats, from trader 4 on.
    is_cheat = np.arange(count) % 7 == 4
    low_quality = rng.beta(2, 6, count)
    high_quality = rng.beta(30, 2, count)
    quality = np.where(is_cheat, low_quality, high_quality)
    activity = np.minimum(1 + rng.pareto(2, count), 4)
    harshness = rng.beta(1, 20, count)

    # The traders of the story are good, and busier than all others.
    quality[_HONEST_TRADERS] = 0.99
    activity[_HONEST_TRADERS] = 6
    quality[_TURNCOAT] = 0.99
    activity[_TURNCOAT] = 10
    return quality, activity, harshness
