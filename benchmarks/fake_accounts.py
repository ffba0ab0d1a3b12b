"""Attempts to beat the robust rule: python benchmarks/fake_accounts.py [PART ...]

All are on the whole of Bitcoin OTC, with its ten best rated traders as the seeds.
"""

from collections import defaultdict
from functools import cache

import attacks
import networkx as nx
import numpy as np
from attacks import rows
from common import bitcoin, numbered_ratings, report, run

import nx_ebsl as ebsl


@cache
def market() -> tuple[np.ndarray, int, np.ndarray]:
    ratings, users = numbered_ratings("soc-sign-bitcoinotc.csv")
    return ratings, users, attacks.best_rated(ratings, users)


def expectations(
    extra: list[np.ndarray], sources: list, **options: object
) -> np.ndarray:
    """A row for each source, and a column for each real user."""
    ratings, users, best = market()
    table = np.concatenate([ratings, *extra])
    G = nx.empty_graph(users, nx.DiGraph)
    G.update(ebsl.from_ratings((int(u), int(v), x) for u, v, x in table.tolist()))
    options = {"robust": True, "seeds": best[:10].tolist()} | options
    found = ebsl.all_pairs_ebsl_reputation(G, sources, n_jobs=2, tol=1e-5, **options)
    return np.array([(row.to_numpy() @ (1, 0, 0.5))[:users] for _, row in found])


def verdicts() -> None:
    """The median expectation of a cheat and of a spotless trader, and mean u."""
    G = bitcoin()
    seeds = [sorted(G)[i] for i in market()[2][:10]]
    for name, options in {
        "the paper's EBSL": {},
        "relay_limit=0.85": {"relay_limit": 0.85},
        "robust, with seeds": {"robust": True, "seeds": seeds},
    }.items():
        found = [
            x for _, x in ebsl.all_pairs_ebsl_reputation(G, list(G)[::30], **options)
        ]
        medians = [np.median([x[j].expectation() for x in found]) for j in (3744, 35)]
        blank = np.mean([not (x.p + x.n).any() for x in found])
        print(
            f"{name:22}3744: {medians[0]:.3f}  35: {medians[1]:.3f}  "
            f"no opinion at all: {blank:.2f}"
        )


def one_victim() -> None:
    """The community's expectation of a victim, among the 500 best rated, 30 times."""
    ratings, users, best = market()
    results, fakes = defaultdict(list), users + np.arange(50)
    (clean,) = expectations([], [ebsl.COMMUNITY])
    for seed in range(30):
        rng = np.random.default_rng(seed)
        victim, earned = (
            rng.choice(best[10:500]),
            attacks.earned(rng, ratings, users, 50),
        )
        # Accounts that say nothing else keep their whole weight for the one lie.
        for name, extra in {
            "a ring of 50 gives -10 each": [
                attacks.ring(users, 50, 10),
                rows(fakes, victim, -10),
            ],
            "the ring's whole budget": [
                attacks.ring(users, 50, 10),
                rows(fakes, victim, -1e7),
            ],
            "quiet accounts, one -10 each": [rows(fakes, victim, -10)],
        }.items():
            (attacked,) = expectations([earned, *extra], [ebsl.COMMUNITY])
            results[name, "expectation"].append(attacked[victim])
        results["no attack", "expectation"].append(clean[victim])
    report(results)


def turned(before: np.ndarray, after: np.ndarray) -> float:
    """The share of the verdicts above 0.75 that fall below 0.5."""
    return float((after[before > 0.75] < 0.5).mean())


def moved_gain() -> None:
    """100 small traders each give +1 to a ring, which claims a million times more."""
    ratings, users, best = market()
    results = defaultdict(list)
    for seed in range(5):
        rng = np.random.default_rng(seed)
        dupes = rng.choice(best[500:2500], 100, replace=False).tolist()
        extra = [
            rows(dupes, users, 1),
            attacks.ring(users, 50, 1e11),
            attacks.lies(rng, ratings, users, 50, 1e7),
        ]
        for name, sources, options in (
            ("those traders, with seeds", dupes, {}),
            ("those traders, no seeds", dupes, {"seeds": None}),
            ("the community", [ebsl.COMMUNITY], {}),
        ):
            views = (expectations(x, sources, **options) for x in ([], extra))
            results[name, "turned"].append(turned(*views))
    report(results)


def bad_seed() -> None:
    """Seeds turn bad, and put all their weight behind a ring or against one victim."""
    ratings, users, best = market()
    results = defaultdict(list)
    (clean,) = expectations([], [ebsl.COMMUNITY])
    for seed in range(5):
        rng = np.random.default_rng(seed)
        lies = [
            attacks.ring(users, 50, 1e11),
            attacks.lies(rng, ratings, users, 50, 1e9),
        ]
        for count in (1, 3):
            traitors = rng.choice(best[:10], count, replace=False)
            (view,) = expectations(
                [rows(traitors, users, 1e7), *lies], [ebsl.COMMUNITY]
            )
            results[f"{count} of 10 back a ring", "turned"].append(turned(clean, view))
        victim = rng.choice(best[10:500])
        (view,) = expectations([rows(traitors[:1], victim, -1e7)], [ebsl.COMMUNITY])
        results["1 of 10 attacks a victim", "expectation"].append(view[victim])
    report(results)


def no_seeds() -> None:
    """The community's view when every account is a seed."""
    ratings, users, _ = market()
    (clean,) = expectations([], [ebsl.COMMUNITY], seeds=None)
    for fakes in (50, 5000):
        extra = attacks.on_everybody(np.random.default_rng(0), ratings, users, fakes)
        (view,) = expectations([extra], [ebsl.COMMUNITY], seeds=None)
        print(f"{fakes} fake accounts turn {turned(clean, view):.3f}")


if __name__ == "__main__":
    run({x.__name__: x for x in (verdicts, one_victim, moved_gain, bad_seed, no_seeds)})
