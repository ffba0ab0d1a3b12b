"""Stars as outcomes: what they cost, and how well they predict hidden stars.

Usage: python benchmarks/outcomes.py [speed] [without] [filmtrust]

The part `without` needs a git clone, from which it takes the last release.
"""

import time
from itertools import count

import numpy as np
import pandas as pd
from against_release import both_sides
from common import data_file, race, run

import nx_ebsl as ebsl

AS_STARS = {"kind": "functional", "outcomes": True}
USERS = 100_000
THINGS = 50_000
#: FilmTrust's stars, and the prior that all methods have: 2 ratings, spread evenly.
STARS = np.arange(1, 9) / 2
PRIOR = 2


def made_up_ratings(referrals: int, reviews: int) -> tuple[np.ndarray, np.ndarray]:
    """Signed referrals among users, and reviews of things with 1 to 5 stars."""
    rng = np.random.default_rng(0)
    ends = rng.integers(USERS, size=(referrals, 2))
    amounts = rng.choice([-3, 1, 2, 5], referrals, p=[0.1, 0.4, 0.3, 0.2])
    raters = rng.integers(USERS, size=reviews)
    things = USERS + rng.integers(THINGS, size=reviews)
    stars = rng.integers(1, 6, reviews)
    return np.column_stack([ends, amounts]), np.column_stack([raters, things, stars])


def speed() -> None:
    """A further observer's outcomes for all things, beside their good-or-bad row."""
    cases = [
        (500_000, {}),
        (50_000, {}),
        (500_000, {"robust": True}),
        (500_000, {"cutoff": 3}),
    ]
    for referral_count, settings in cases:
        referrals, reviews = made_up_ratings(referral_count, 10**6 - referral_count)
        log = ebsl.EvidenceLog(referrals, columns=[0, 1, 2])
        log.extend(reviews, scale=(1, 5), **AS_STARS)
        model = ebsl.TrustModel(log, **settings)
        ebsl.ebsl_functional_trust(model, 0)
        start = time.perf_counter()
        ebsl.ebsl_outcomes(model, 0)
        first = time.perf_counter() - start
        row, outcomes = seconds_for_further_observers(model, referrals[:, 0])
        print(
            f"{referral_count:>7,} referrals {settings!s:17} row {1000 * row:6.1f} ms, "
            f"outcomes {1000 * outcomes:6.1f} ms, ratio {outcomes / row:.2f}; "
            f"the first call {first:.2f} s"
        )


def seconds_for_further_observers(
    model: ebsl.TrustModel, observers: np.ndarray
) -> list[float]:
    """The seconds for a row, and for outcomes. No observer is asked about twice."""
    turns = count()
    fresh = list(dict.fromkeys(observers[:100].tolist()))
    return race(
        lambda: ebsl.ebsl_functional_trust(model, fresh[next(turns)]),
        lambda: ebsl.ebsl_outcomes(model, fresh[next(turns)]),
        rounds=5,
    )


def without() -> None:
    """A log without outcomes: our time and memory over those of the last release."""
    _, reviews = made_up_ratings(0, 10**6)
    with both_sides() as sides:
        path = sides.folder / "reviews.csv"
        np.savetxt(path, reviews, "%d", ",")
        read = f"log = ebsl.read_log({str(path)!r}, scale=(1, 5), kind='functional')"
        sides.compare("Read a million stars", [read] * 3)
        sides.compare("Their latest()", ["log.latest()"] * 3)
        sides.compare("Their pickle, and back", ["pickle.loads(pickle.dumps(log))"] * 3)
        add = "for i in range(2000): log.add(i, -1, 1)"
        sides.compare("Add 2,000 ratings, one by one", [add] * 3)


def filmtrust() -> None:
    """The log loss of a hidden fifth of the stars, over five random splits.

    The candidates were fixed beforehand, and have no setting that was tuned.
    """
    reviews = pd.read_csv(
        data_file("filmtrust-ratings.txt"), sep=r"\s+", names=["user", "film", "stars"]
    )
    # A repeat could show a hidden rating.
    reviews = reviews.drop_duplicates(["user", "film"], keep="last")
    reviews["film"] = "film " + reviews.film.astype(str)
    trust = pd.read_csv(data_file("filmtrust-trust.txt"), sep=r"\s+", header=None)

    splits = []
    for seed in range(5):
        is_hidden = np.random.default_rng(seed).random(len(reviews)) < 0.2
        splits.append(losses(trust, reviews[~is_hidden], reviews[is_hidden]))
    everything = pd.concat(splits)
    heard = everything[everything.pop("is_heard")]
    print(f"{'':34}{'all':>8}{'heard':>8}")
    counts = f"{len(everything) / 5:8.0f}{len(heard) / 5:8.0f}"
    print(f"{'hidden ratings in a split':34}{counts}")
    for method in everything:
        print(f"{method:34}{everything[method].mean():8.3f}{heard[method].mean():8.3f}")
    print("heard: the rater's own network gives some evidence about the film")


def losses(
    trust: pd.DataFrame, shown: pd.DataFrame, hidden: pd.DataFrame
) -> pd.DataFrame:
    """For each hidden rating and each method: -ln of the probability of its stars."""
    log = ebsl.EvidenceLog(trust.to_numpy(), columns={"source": 0, "target": 1, "p": 2})
    log.extend(shown, columns=["user", "film", "stars"], scale=(0.5, 4), **AS_STARS)
    counts = pd.crosstab(shown.film, shown.stars).reindex(
        index=hidden.film, columns=STARS, fill_value=0
    )
    evidence = {
        "the prior alone": np.zeros(counts.shape),
        "the film's plain histogram": counts.to_numpy(),
    }
    for g in ("belief", "expectation"):
        model = ebsl.TrustModel(log, g=g, c=PRIOR)
        evidence[f"ebsl_outcomes, g={g}"] = personal_evidence(model, log, hidden)

    given = np.searchsorted(STARS, hidden.stars)
    table = pd.DataFrame({"is_heard": evidence["ebsl_outcomes, g=belief"].any(axis=1)})
    for method, amounts in evidence.items():
        parameters = amounts + PRIOR / len(STARS)
        of_given = parameters[np.arange(len(given)), given]
        table[method] = -np.log(of_given / parameters.sum(axis=1))
    return table


def personal_evidence(
    model: ebsl.TrustModel, log: ebsl.EvidenceLog, hidden: pd.DataFrame
) -> np.ndarray:
    """For each hidden rating: its rater's evidence for each number of stars."""
    evidence = np.zeros((len(hidden), len(STARS)))
    films = hidden.film.tolist()
    for user, rows in hidden.groupby("user").indices.items():
        if user not in log:
            continue
        row = ebsl.ebsl_outcomes(model, user, outcomes=STARS)
        for i in rows:
            if films[i] in row:
                evidence[i] = list(row[films[i]].evidence.values())
    return evidence


if __name__ == "__main__":
    run({"speed": speed, "without": without, "filmtrust": filmtrust})
