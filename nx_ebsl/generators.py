"""Trust networks to try things on."""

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

_Evidence = dict[tuple[int, int | str], tuple[int, int]]


def bridge_network(case: str = "C1") -> nx.DiGraph:
    """The paper's network of users 1 to 7 and proposition "P".

    The edge from 4 to 5 bridges two parallel paths, so classic Subjective Logic
    cannot evaluate the network whole.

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
        **dict.fromkeys([(3, 4), (3, 5), (4, 5), (4, 6), (5, 6)], (500, 0)),
        (6, 7): (5, 5),
        (7, "P"): (10, 900 if case == "C2" else 90),
    }
    if case == "C3":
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
    users: _Evidence = {(1, 2): (8, 2), (2, 3): (10, 1), (3, 2): (12, 2)}
    return _paper_network(users | {(3, "P"): (9, 1)})


def _paper_network(evidence: _Evidence) -> nx.DiGraph:
    G = nx.DiGraph()
    for (u, v), (p, n) in evidence.items():
        G.add_edge(u, v, p=p, n=n, kind=FUNCTIONAL if v == "P" else REFERRAL)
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

    Every node has a hidden ``quality``, kept as a node attribute: the chance that
    a dealing with it goes well. An edge counts the good and bad outcomes of a
    heavy-tailed number of dealings.

    Parameters
    ----------
    n : int
        The number of users, which are ``0 .. n - 1``.
    referrals : int, optional
        The number of referral edges. By default five a user, where they fit.
    propositions : int, optional
        The number of propositions, "P0", "P1", ... By default one for ten users.
    ratings : int, optional
        The number of functional edges, at least one for each proposition. By
        default five for each, where they fit.
    dishonest : float, default 0.1
        The chance that a node is of low quality.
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
    things = -(-n // 10) if propositions is None else propositions
    things = check.count("propositions", things)
    if referrals is None:
        referrals = min(5 * n, n * (n - 1) // 2)
    if ratings is None:
        ratings = min(5, n) * things
    for name, wanted, least, most in (
        ("referrals", referrals, 0, n * (n - 1)),
        ("ratings", ratings, things, n * things),
    ):
        if check.count(name, wanted, least) > most:
            raise ValueError(f"{name}={wanted} is more than the {most} possible pairs")
    rng = create_random_state(seed)

    size = n + things
    low = rng.random(size) < check.fraction("dishonest", dishonest)
    quality = np.where(low, rng.beta(2, 8, size), rng.beta(18, 2, size))
    activity = 1 + rng.pareto(1.5, size)
    names = [*range(n), *(f"P{i}" for i in range(things))]
    G = nx.DiGraph()
    for name, chance in zip(names, quality.tolist(), strict=True):
        G.add_node(name, quality=chance)

    users, items = np.arange(n), np.arange(n, size)
    first_ratings = rng.choice(users, things) * size + items if things else items
    for kind, targets, given, wanted in (
        (REFERRAL, users, users[:0], referrals),
        (FUNCTIONAL, items, first_ratings, ratings),
    ):
        pairs = _distinct_pairs(rng, activity, users, targets, given, wanted)
        source, target = np.divmod(pairs, size)
        dealings = np.minimum(1 + 3 * rng.pareto(1.5, wanted), 1e4).astype(int)
        good = rng.binomial(dealings, quality[target])
        columns = (x.tolist() for x in (source, target, good, dealings - good))
        for u, v, p, bad in zip(*columns, strict=True):
            G.add_edge(names[u], names[v], p=p, n=bad, kind=kind)
    return G


def random_market_log(
    n: int = 60,
    *,
    ratings: int = 3000,
    seed: int | np.random.RandomState | np.random.Generator | None = None,
) -> EvidenceLog:
    """Two years of ratings of +1 and -1 in a market, in which a good seller turns bad.

    Traders 0, 1 and 2 are honest and busy, and so make good seeds. Trader 3 is as good
    until 1 March 2024, and cheats from then on. Of the others, one in seven always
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
    n, ratings = check.count("n", n, 5), check.count("ratings", ratings, 1)
    rng = create_random_state(seed)
    quality = np.where(np.arange(n) % 7 == 4, rng.beta(2, 6, n), rng.beta(30, 2, n))
    activity, harshness = np.minimum(1 + rng.pareto(2, n), 4), rng.beta(1, 20, n)
    quality[:4], activity[:4] = 0.99, (6, 6, 6, 10)
    rater, ratee = rng.choice(n, (2, ratings), p=activity / activity.sum())
    ratee = np.where(ratee == rater, (rater + 1) % n, ratee)
    minutes = np.sort(rng.choice(731 * 24 * 60, ratings))
    times = np.datetime64("2023-01-01T00:00") + minutes.astype("m8[m]")
    turned = (ratee == 3) & (times >= np.datetime64("2024-03-01"))
    chance = np.where(turned, 0.1, quality[ratee]) * (1 - harshness[rater])
    signs = np.where(rng.random(ratings) < chance, 1, -1)
    columns, names = [rater, ratee, signs, times], "source,target,rating,time"
    return EvidenceLog(np.rec.fromarrays(columns, formats=None, names=names))


def _distinct_pairs(
    rng: np.random.RandomState,
    activity: Floats,
    sources: Ints,
    targets: Ints,
    pairs: Ints,
    wanted: int,
) -> Ints:
    """Add pairs, coded as `source * size + target`, until there are `wanted`."""
    size = len(activity)
    while len(pairs) < wanted:
        u, v = (
            rng.choice(ends, 2 * wanted, p=activity[ends] / activity[ends].sum())
            for ends in (sources, targets)
        )
        drawn = np.concatenate([pairs, (u * size + v)[u != v]])
        pairs = drawn[np.sort(np.unique(drawn, return_index=True)[1])][:wanted]
        activity = np.sqrt(activity)  # or a dense graph would wait long for rare pairs
    return pairs
