"""What it costs to question a verdict: python benchmarks/questions.py [PART]"""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from common import data_file, race, run
from speed import generated_log, peak_memory

import nx_ebsl as ebsl


def logs() -> Iterator[tuple[str, ebsl.EvidenceLog]]:
    yield "Bitcoin OTC", ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))
    with tempfile.TemporaryDirectory() as folder:
        generated_log(path := Path(folder) / "million", 1_000_000)
        yield "a million ratings", ebsl.read_log(path)


def some_praise(log: ebsl.EvidenceLog, count: int) -> list[tuple]:
    """One good rating, as a pair, by each of some random raters."""
    praise = log.to_pandas().query("p > 0").drop_duplicates("source")
    return list(
        praise.sample(count, random_state=0)[["source", "target"]].values.tolist()
    )


def best_rated(log: ebsl.EvidenceLog) -> list:
    return log.to_pandas().query("p > 0").target.value_counts().index[:10].tolist()


def verdicts_after(model: ebsl.TrustModel, source: object, **change: list) -> None:
    ebsl.ebsl_reputation(model.what_if(**change), source)


def what_if() -> None:
    """A what-if with its verdicts, over one solve for a new observer on a model."""
    for name, log in logs():
        model = ebsl.TrustModel(log)
        warm_up, *pairs = some_praise(log, 12)
        ebsl.ebsl_reputation(model, warm_up[0])
        rater, rated = warm_up
        changes = {
            "remove_edges": [(rater, rated)],
            "remove_nodes": [rated],
            "add_edges": [(rated, rater, -10)],
        }
        seconds = []
        for source, _ in pairs:
            jobs = [partial(ebsl.ebsl_reputation, model, source)]
            for option, value in changes.items():
                jobs.append(partial(verdicts_after, model, source, **{option: value}))
            seconds.append(race(*jobs, rounds=1))
        solve, *others = np.median(seconds, axis=0)
        ratios = [f"{x} {y / solve:.1f}" for x, y in zip(changes, others, strict=True)]
        print(f"{name}: one solve {solve * 1000:.0f} ms; {', '.join(ratios)}")


def cutoff() -> None:
    """How many times faster a further observer is with cutoff=2."""
    for name, log in logs():
        rules = {
            "the paper's rule": {},
            "robust": {"robust": True},
            "robust with seeds": {"robust": True, "seeds": best_rated(log)},
        }
        for rule, settings in rules.items():
            whole = ebsl.TrustModel(log, **settings)
            models = whole, whole.replace(cutoff=2)
            seconds = [
                race(
                    *(partial(ebsl.ebsl_reputation, x, source) for x in models),
                    rounds=1,
                )
                for source, _ in some_praise(log, 8)
            ]
            without, with_cutoff = np.median(seconds[1:], axis=0)
            print(
                f"{name}, {rule}: {with_cutoff * 1000:.1f} ms, "
                f"{without / with_cutoff:.0f} times faster",
                flush=True,
            )


def explanation() -> None:
    """Explain a shop that every user of a long chain rates, after the verdict."""
    costs = []
    for length in (1_500, 15_000):
        log = ebsl.EvidenceLog([(i, i + 1, 100, 0) for i in range(length)])
        log.extend([(i, "shop", 1, 0) for i in range(length)], kind="functional")
        model = ebsl.TrustModel(log)
        ebsl.ebsl_functional_trust(model, 0, "shop")

        def explain(model: ebsl.TrustModel = model) -> str:
            return repr(ebsl.ebsl_explain(model, 0, "shop"))

        costs.append((race(explain, rounds=7)[0], peak_memory(explain)))
        print(f"{length:,} users: {costs[-1][0]:.3f} s, {costs[-1][1] / 1e6:.1f} MB")
    time, memory = np.divide(costs[1], costs[0])
    print(f"ten times the chain: {time:.1f} times the time, {memory:.1f} the memory")


def personal_view() -> None:
    """How much two observers of Bitcoin OTC differ, for 100 random pairs of them."""
    log = ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))
    observers = [source for source, _ in some_praise(log, 200)]
    rules = {
        "the paper's rule": {},
        "cutoff=2": {"cutoff": 2},
        "cutoff=3": {"cutoff": 3},
        "cutoff=4": {"cutoff": 4},
        "robust": {"robust": True},
        "robust with seeds": {"robust": True, "seeds": best_rated(log)},
    }
    print("medians: verdicts with evidence; beliefs, and expectations, that differ")
    for rule, settings in rules.items():
        rows = [
            x for _, x in ebsl.all_pairs_ebsl_reputation(log, observers, **settings)
        ]
        figures = []
        for one, other in zip(rows[::2], rows[1::2], strict=True):
            apart = abs(one.expectation() - other.expectation())
            differing = (abs(one.b - other.b) > 0.001).sum()
            figures.append([(one.u < 0.99).sum(), differing, (apart > 0.05).sum()])
        known, beliefs, expectations = np.median(figures, axis=0)
        print(
            f"{rule:20}{known:6.0f} with u < 0.99;{beliefs:6.0f} by over 0.001;"
            f"{expectations:6.0f} by over 0.05, of {len(rows[0]):,}",
            flush=True,
        )


if __name__ == "__main__":
    run({x.__name__: x for x in (what_if, cutoff, explanation, personal_view)})
