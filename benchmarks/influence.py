"""How good and how fast `ebsl_influence` is: python benchmarks/influence.py [PART ...]

default   the candidates against leaving out each of Bitcoin OTC's first 8,000 ratings
robust    the same under the robust rule, on the first 2,000 ratings
users     the same for removing users, and under a cutoff, on those 2,000 ratings
speed     an influence, as a multiple of one solve on a model

NX_EBSL_RATINGS=5000 makes the first three parts use the first 5,000 ratings instead.
All of Bitcoin OTC takes 35,592 solves for each observer.
"""

import os
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from common import data_file, race, run
from speed import generated_log

import nx_ebsl as ebsl
from nx_ebsl.algorithms._removals import Pairs, Users
from nx_ebsl.model._calls import snapshot_of
from nx_ebsl.model._changing import RepeatedQuestion, verdicts_of

TARGETS = 100
#: A removal matters if it is among the top so many, and moves the expectation so far.
TOP = 5
LEAST_CHANGE = 0.001


def first_ratings(size: int) -> list[list[int]]:
    size = int(os.environ.get("NX_EBSL_RATINGS", 0)) or size
    path = data_file("soc-sign-bitcoinotc.csv")
    return np.loadtxt(path, int, delimiter=",", usecols=(0, 1, 2))[:size].tolist()


def observers_of(ratings: list[list[int]]) -> dict[int, int]:
    """Users with one, four and the most ratings, each with that number."""
    given = Counter(rater for rater, _, _ in ratings)
    # One who praises only those who rate nobody would have an easy answer.
    useful = Counter(u for u, v, rating in ratings if rating > 0 and given[v] > 5)
    one = next(user for user in given if given[user] == 1 and useful[user])
    few = next(user for user in given if given[user] == 4 and useful[user] > 1)
    ((many, _),) = given.most_common(1)
    return {user: given[user] for user in (one, few, many)}


def hit_rate(log: ebsl.EvidenceLog, source: int, by: str, **settings: object) -> str:
    """Leave out everything in turn. One solve gives the change for all targets."""
    snapshot = snapshot_of(log, **settings)
    network = snapshot.network
    observer = network.observer(source)
    verdicts = verdicts_of(snapshot, source, functional=False)
    known = np.flatnonzero(verdicts.p + verdicts.n > 0)
    targets = np.random.default_rng(0).permutation(known)[:TARGETS]
    before = verdicts.expectation()[targets]

    everything = Pairs(network) if by == "edge" else Users(network, observer, observer)
    question = RepeatedQuestion(snapshot, source, [False])
    changes = np.zeros((len(everything.all), len(targets)))
    for row, removal in enumerate(everything.all.tolist()):
        changed = everything.without(removal)
        after = np.zeros(network.size)
        after[changed.users] = question.answers_on(changed)[0].expectation()
        changes[row] = np.where(changed.is_user[targets], after[targets] - before, 0)

    solution = snapshot.solution(source, functional=False)
    hits, firsts, tried = [], [], []
    for target, sizes in zip(targets.tolist(), abs(changes.T), strict=True):
        top = np.argsort(-sizes, kind="stable")[:TOP]
        top = everything.all[top[sizes[top] >= LEAST_CHANGE]]
        removals = everything if by == "edge" else Users(network, observer, target)
        candidates = removals.likeliest(solution, target, k=10)
        is_held = np.isin(top, candidates).tolist()
        hits += is_held
        firsts += is_held[:1]
        tried.append(len(candidates))
    return (
        f"{np.mean(tried):.0f} candidates hold {np.mean(hits):.1%} of the top five "
        f"({len(hits)}), and {np.mean(firsts):.0%} of the first"
    )


def hit_rates(ratings: list[list[int]], by: str = "edge", **settings: object) -> None:
    log = ebsl.EvidenceLog(ratings)
    print(f"{len(ratings):,} ratings, by {by}, {settings or 'the default rule'}")
    for source, given in observers_of(ratings).items():
        found = hit_rate(log, source, by, **settings)
        print(f"  an observer with {given:3}: {found}", flush=True)


def default() -> None:
    hit_rates(first_ratings(8000))


def robust() -> None:
    ratings = first_ratings(2000)
    praise = Counter(rated for _, rated, rating in ratings if rating > 0)
    hit_rates(ratings, robust=True)
    hit_rates(ratings, robust=True, seeds=[user for user, _ in praise.most_common(5)])


def users() -> None:
    ratings = first_ratings(2000)
    hit_rates(ratings, "node")
    hit_rates(ratings, "node", robust=True)
    hit_rates(ratings, cutoff=3)


def solve_anew(model: ebsl.TrustModel, source: int) -> None:
    """One solve on a model that is ready, but has not met this observer."""
    snapshot = snapshot_of(model)
    observers = np.array([snapshot.network.observer(source)])
    problem = snapshot.equations.problem(int(observers[0]), functional=False)
    problem.solve(observers, problem.limits())


def large_models() -> dict[str, ebsl.TrustModel]:
    with tempfile.TemporaryDirectory() as folder:
        generated_log(million := Path(folder) / "million", 1_000_000)
        paths = {
            "Bitcoin OTC": data_file("soc-sign-bitcoinotc.csv"),
            "a million ratings": million,
        }
        return {name: ebsl.TrustModel(ebsl.read_log(x)) for name, x in paths.items()}


def speed() -> None:
    for name, model in large_models().items():
        ebsl.ebsl_reputation(model, 1)
        for by in ("edge", "node"):
            targets = iter([905, 2, 35, 3744, 1810])

            def influence(model=model, by=by, targets=targets) -> None:
                ebsl.ebsl_influence(model, 1, next(targets), by=by)

            one, all_ = race(partial(solve_anew, model, 1), influence, rounds=5)
            print(f"{name}, by {by}: {all_:.2f} s, or {all_ / one:.0f} solves")


if __name__ == "__main__":
    run({"default": default, "robust": robust, "users": users, "speed": speed})
