"""Hidden ratings: python benchmarks/accuracy.py [PART ...]"""

from collections import defaultdict
from collections.abc import Iterator

import attacks
import networkx as nx
import numpy as np
import pandas as pd
from common import bitcoin, data_file, numbered_ratings, run

import nx_ebsl as ebsl

SPLITS, HIDDEN = 5, 0.2
#: "robust" is `ebsl_sign_prediction`, and "robust, full size" is `ebsl_reputation`.
CANDIDATES = {
    "sum": {"method": "sum"},
    "count": {"method": "sum", "count_once": True},
    "ebsl": {},
    "robust, full size": {"robust": True},
    "robust": {"robust": True, "count_once": True},
}
SCORES = ["auc", "auc_opinion", "auc_within", "log_loss", "coverage", "uncertainty"]


def splits(rows: int) -> Iterator[tuple[np.random.Generator, np.ndarray]]:
    for seed in range(SPLITS):
        rng = np.random.default_rng(seed)
        yield rng, rng.permutation(rows) < HIDDEN * rows


def summary(name: str, results: list) -> None:
    """The mean over the splits, and the range of the AUC."""
    scores = pd.concat(x.to_pandas() for x in results).groupby("candidate", sort=False)
    table = scores[SCORES].mean().assign(low=scores.auc.min(), high=scores.auc.max())
    print(name, table.round(4).to_string(), sep="\n", flush=True)


def at_random(
    file: str, fakes: int = 0, claim: float = 10, observers: int = 10_000
) -> None:
    ratings, users = numbered_ratings(file)
    results = []
    for rng, hidden in splits(len(ratings)):
        known = ratings[~hidden]
        extra = (
            attacks.on_everybody(rng, known, users, fakes, claim)
            if fakes
            else known[:0]
        )
        table = pd.DataFrame(
            np.concatenate([ratings, extra]), columns=["from", "to", "rating"]
        )
        results.append(
            ebsl.backtest(
                ebsl.EvidenceLog(table.astype(int)),
                # The paper's model is slow among thousands of fakes, and fails at 50.
                {
                    k: v
                    for k, v in CANDIDATES.items()
                    if v or (fakes < 100 and claim == 10)
                },
                split=np.pad(hidden, (0, len(extra))),
                seeds=attacks.best_rated(known, users)[:10].tolist(),
                max_observers=observers,
                n_jobs=2,
            )
        )
    summary(
        f"{file}, {fakes} fake accounts" + f" that claim {claim:g}" * bool(fakes),
        results,
    )


def bitcoin_otc() -> None:
    at_random("soc-sign-bitcoinotc.csv")


def attacked() -> None:
    """On a sample of the observers, which is also scored with no attack."""
    at_random("soc-sign-bitcoinotc.csv", observers=300)
    for fakes in (50, 5000):
        for claim in (10, 1e7):
            at_random("soc-sign-bitcoinotc.csv", fakes, claim, observers=300)


def forward() -> None:
    log = ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))
    print(ebsl.backtest(log, max_observers=10_000, n_jobs=2))


def wiki_rfa() -> None:
    at_random("wiki-rfa.csv", observers=1000)


def filmtrust() -> None:
    """A rating above the middle of the scale is good."""
    log = ebsl.read_log(
        data_file("filmtrust-ratings.txt"),
        scale=(0.5, 4),
        kind="functional",
        target_prefix="film ",
    )
    films = len(log)
    log.extend(ebsl.read_log(data_file("filmtrust-trust.txt")))
    masks = (np.pad(hidden, (0, len(log) - films)) for _, hidden in splits(films))
    summary(
        "FilmTrust",
        [ebsl.backtest(log, CANDIDATES, split=x, max_observers=10_000) for x in masks],
    )


def price() -> None:
    """The mean uncertainty by distance, for every 60th trader as the observer."""
    G = bitcoin()
    for limit in (None, 0.85):
        found = defaultdict(list)
        for source, row in ebsl.all_pairs_ebsl_reputation(
            G, list(G)[::60], relay_limit=limit
        ):
            for node, hops in nx.single_source_shortest_path_length(
                G, source, 3
            ).items():
                found[hops].append(row[node].u)
        print(f"relay_limit={limit}:", *(f"{np.mean(found[x]):.3f}" for x in (1, 2, 3)))


def price_of_the_bound() -> None:
    """The robust rule on Bitcoin OTC with its last step, and without."""
    from unittest.mock import patch

    from nx_ebsl._solver.robust.bound import Bound, BoundCuts

    def whole(_: Bound, reports: object, observer: object = None) -> BoundCuts:
        return BoundCuts(np.ones(len(reports)), np.zeros(len(reports)))

    ratings, users = numbered_ratings("soc-sign-bitcoinotc.csv")
    _, hidden = next(splits(len(ratings)))
    log = ebsl.EvidenceLog(ratings[~hidden])
    known = set(ratings[~hidden, :2].ravel().tolist())
    asked = pd.DataFrame(ratings[hidden], columns=["u", "v", "rating"])
    sample = asked.u[asked.u.isin(known)].drop_duplicates().sample(600, random_state=0)
    asked = asked[asked.u.isin(sample) & asked.v.isin(known)]
    for seeds in (attacks.best_rated(ratings[~hidden], users)[:10].tolist(), None):

        def scores(seeds: object = seeds) -> np.ndarray:
            rows = dict(
                ebsl.all_pairs_ebsl_reputation(
                    log, sample.tolist(), robust=True, seeds=seeds, tol=1e-6
                )
            )
            x = [rows[u][v] for u, v in zip(asked.u, asked.v, strict=True)]
            ranks, good = pd.Series(y.expectation() for y in x).rank(), asked.rating > 0
            auc = (ranks[good.values].mean() - (good.sum() + 1) / 2) / (~good).sum()
            print(f"  AUC {auc:.4f}, mean u {np.mean([y.u for y in x]):.3f}")
            return np.array([row.expectation() for row in rows.values()])

        print("with seeds:" if seeds else "without seeds:")
        bounded = scores()
        with patch.object(Bound, "cut", whole):
            print(
                f"  moved by over 0.02: {(abs(bounded - scores()) > 0.02).mean():.2%}"
            )


if __name__ == "__main__":
    run(
        {
            x.__name__: x
            for x in (
                bitcoin_otc,
                attacked,
                forward,
                wiki_rfa,
                filmtrust,
                price,
                price_of_the_bound,
            )
        }
    )
