"""Hidden ratings and fake accounts: python benchmarks/accuracy.py [PART ...]"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import permutations

import attacks
import networkx as nx
import numpy as np
from common import bitcoin, data_file, report, run
from scipy import sparse, stats
from scipy.sparse.linalg import splu

import nx_ebsl as ebsl

SPLITS, HIDDEN, BASE_RATE, FAKES, LIMIT = 5, 0.2, 0.9, 50, 0.85

# Ratings are rows of (rater, ratee, rating). A method yields, for each of some
# observers, its scores of the nodes 0 .. size - 1.
Scores = Iterator[np.ndarray]


def totals(nodes: np.ndarray, values: np.ndarray | None, size: int) -> np.ndarray:
    return np.bincount(nodes, values, size)


def means(nodes: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    return totals(nodes, values, size) / np.maximum(totals(nodes, None, size), 1)


def sum_of_ratings(ratings: np.ndarray, size: int, observers: np.ndarray) -> Scores:
    _, ratee, rating = ratings.T
    p, e = totals(ratee, np.maximum(rating, 0), size), totals(ratee, abs(rating), size)
    return ((p + 2 * BASE_RATE) / (e + 2) for _ in observers)


def fairness_goodness(ratings: np.ndarray, size: int, observers: np.ndarray) -> Scores:
    """Kumar, Spezzano, Subrahmanian and Faloutsos, ICDM 2016."""
    rater, ratee, rating = ratings.T
    fairness = np.ones(size)
    for _ in range(100):
        goodness = means(ratee, fairness[rater] * rating / 10, size)
        fairness = 1 - means(rater, abs(rating / 10 - goodness[ratee]) / 2, size)
    return (fairness[i] * goodness for i in observers)


def pagerank(ratings: np.ndarray, size: int, observers: np.ndarray) -> Scores:
    """`nx.pagerank` on the positive ratings, factorised once for all observers."""
    G = nx.empty_graph(size, nx.DiGraph)
    G.add_weighted_edges_from(ratings[ratings[:, 2] > 0].tolist())
    A = nx.to_scipy_sparse_array(G, dtype=float)
    walk = sparse.diags(1 / np.maximum(A.sum(axis=1), 1)) @ A
    solver = splu(
        sparse.csc_matrix(sparse.identity(size) - 0.85 * walk.T), "MMD_AT_PLUS_A"
    )
    for count, i in enumerate(observers):
        rank = solver.solve(np.eye(1, size, i)[0])
        rank /= rank.sum()
        if count < 2:
            theirs = nx.pagerank(G, personalization={i: 1}, tol=1e-13, max_iter=500)
            assert np.allclose(rank, list(theirs.values()), atol=1e-7)
        yield rank


def by_ebsl(
    ratings: np.ndarray, size: int, observers: np.ndarray, **options: float
) -> Scores:
    G = nx.empty_graph(size, nx.DiGraph)
    G.update(ebsl.from_ratings(ratings))
    for _, row in ebsl.all_pairs_ebsl_reputation(G, observers, n_jobs=2, **options):
        yield row.to_numpy() @ (1, 0, BASE_RATE)


METHODS = {
    "sum of ratings": sum_of_ratings,
    "fairness × goodness": fairness_goodness,
    "personalised PageRank": pagerank,
    "EBSL": by_ebsl,
    f"EBSL, relay_limit={LIMIT}": partial(by_ebsl, relay_limit=LIMIT),
}


def bitcoin_splits() -> Iterator[
    tuple[np.random.Generator, np.ndarray, np.ndarray, int]
]:
    """A generator, the known and hidden ratings, and the number of real users."""
    path = data_file("soc-sign-bitcoinotc.csv")
    ratings = np.loadtxt(path, int, delimiter=",", usecols=(0, 1, 2))
    users, ends = np.unique(ratings[:, :2], return_inverse=True)
    ratings[:, :2] = ends.reshape(-1, 2)
    for seed in range(SPLITS):
        rng = np.random.default_rng(seed)
        hidden = rng.permutation(len(ratings)) < HIDDEN * len(ratings)
        yield rng, ratings[~hidden], ratings[hidden], len(users)


def well_rated(known: np.ndarray, users: int) -> np.ndarray:
    """The 500 users with the greatest sum of ratings."""
    return np.argsort(-totals(known[:, 1], known[:, 2], users), kind="stable")[:500]


def ring(rng: np.random.Generator, known: np.ndarray, users: int) -> np.ndarray:
    """Fake accounts that praise each other, and ten +1 ratings that they earned."""
    fakes = users + np.arange(FAKES)
    dupes = rng.choice(well_rated(known, users), 10, replace=False)
    earned = [(dupe, rng.choice(fakes), 1) for dupe in dupes]
    return np.array([*((u, v, 10) for u, v in permutations(fakes, 2)), *earned])


def auc(scores: np.ndarray, positive: np.ndarray) -> float:
    u = stats.mannwhitneyu(scores[positive], scores[~positive]).statistic
    return u / positive.sum() / (~positive).sum()


def hidden_ratings() -> None:
    """AUC for the sign of the hidden ratings: the mean, and the range over splits."""
    results = defaultdict(list)
    for rng, known, hidden, users in bitcoin_splits():
        seeds = attacks.best_rated(known, users)[:10].tolist()
        observers = np.unique(hidden[:, 0]).tolist()
        for fakes, claim in ((0, 0), (50, 10), (50, 1e7), (5000, 10), (5000, 1e7)):
            extra = (
                attacks.on_everybody(rng, known, users, fakes, claim)
                if fakes
                else known[:0]
            )
            G = nx.empty_graph(users, nx.DiGraph)
            table = np.concatenate([known, extra]).tolist()
            G.update(ebsl.from_ratings((int(u), int(v), x) for u, v, x in table))
            found = np.empty((len(hidden), 3))
            for i, row in ebsl.all_pairs_ebsl_reputation(
                G, observers, robust=True, seeds=seeds, tol=1e-2, n_jobs=2
            ):
                found[hidden[:, 0] == i] = row.to_numpy()[hidden[hidden[:, 0] == i, 1]]
            case = f"{fakes} fakes claim {claim:g}"
            results[case, "AUC"].append(
                auc(found @ (1, 0, BASE_RATE), hidden[:, 2] > 0)
            )
            results[case, "mean u"].append(found[:, 2].mean())
    report(results)


def price() -> None:
    """The mean uncertainty by distance, for every 60th trader as the observer."""
    G = bitcoin()
    for limit in (None, LIMIT):
        found = defaultdict(list)
        for source, row in ebsl.all_pairs_ebsl_reputation(
            G, list(G)[::60], relay_limit=limit
        ):
            for node, hops in nx.single_source_shortest_path_length(
                G, source, 3
            ).items():
                found[hops].append(row[node].u)
        print(f"relay_limit={limit}:", *(f"{np.mean(found[x]):.3f}" for x in (1, 2, 3)))


def filmtrust() -> None:
    """Mean absolute error, in stars, on hidden film ratings."""
    trust = ebsl.read_evidence(data_file("filmtrust-trust.txt"))
    ratings = np.loadtxt(data_file("filmtrust-ratings.txt"))
    user, film = ratings[:, :2].astype(int).T
    share = (ratings[:, 2] - 0.5) / 3.5
    results = defaultdict(list)
    for seed in range(SPLITS):
        hidden = np.random.default_rng(seed).permutation(len(user)) < HIDDEN * len(user)
        known = zip(
            *(x[~hidden].tolist() for x in (user, film, ratings[:, 2])), strict=True
        )
        G = nx.compose(
            trust,
            ebsl.from_ratings(
                known, scale=(0.5, 4), kind="functional", target_prefix="film "
            ),
        )
        G.add_nodes_from(user.tolist())
        overall = share[~hidden].mean()
        film_mean = means(film[~hidden], share[~hidden], film.max() + 1)[film[hidden]]
        film_mean[~np.isin(film[hidden], film[~hidden])] = overall

        def heard(g: str, G: nx.DiGraph = G, hidden: np.ndarray = hidden) -> np.ndarray:
            F, unknown = ebsl.ebsl_functional_trust(G, g=g), ebsl.Opinion(0, 0, 1)
            pairs = zip(user[hidden], film[hidden], strict=True)
            return np.array([tuple(F[u].get(f"film {v}", unknown)) for u, v in pairs]).T

        b, _, u = heard("belief")
        guesses = {
            "overall mean": np.full(len(b), overall),
            "the film's mean": film_mean,
            "EBSL, a = overall mean": b + u * overall,
            "EBSL, a = the film's mean": b + u * film_mean,
            "EBSL, g = expectation": heard("expectation").T @ (1, 0, overall),
        }
        results["share with some evidence", ""].append((u < 1).mean())
        for name, guess in guesses.items():
            error = 3.5 * abs(guess - share[hidden])
            results[name, "all"].append(error.mean())
            results[name, "with some evidence"].append(error[u < 1].mean())
    report(results)


if __name__ == "__main__":
    run({part.__name__: part for part in (hidden_ratings, price, filmtrust)})
