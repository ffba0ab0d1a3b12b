"""What fusion does alike for opinions with two outcomes and with more."""

import math
from collections.abc import Iterable

FUSION_METHODS = ("cumulative", "averaging", "weighted", "constraint")


def fusion_weights(
    method: str, totals: list[float], certainties: list[float]
) -> list[float]:
    """How much each opinion counts in the means that a method of fusion takes.

    `totals` has the sum of each opinion's evidence, which is infinite if the opinion
    is dogmatic. `certainties` has the sum of its beliefs.
    """
    if method == "averaging" or not any(totals):
        return [1.0] * len(totals)
    if method != "cumulative":
        return certainties
    if math.inf in totals:
        return [1.0 if total == math.inf else 0.0 for total in totals]
    return totals


def fused_base_rate(rates: list[float], weights: list[float]) -> float:
    """The weighted mean of the base rates. One that all share is not rounded."""
    if len(set(rates)) == 1:
        return rates[0]
    return min(weighted_mean(rates, weights), 1)


def weighted_mean(values: list[float], weights: list[float]) -> float:
    """The mean of the `values`, which does not depend on their order."""
    total = math.fsum(weights)
    pairs = zip(weights, values, strict=True)
    return math.fsum(weight / total * value for weight, value in pairs)


def one_c(constants: Iterable[float]) -> float:
    """The `c` that some opinions must share."""
    different = sorted(set(constants))
    if len(different) > 1:
        raise ValueError(f"the opinions differ in c, {different}; give them one c")
    return different[0]


def total_conflict(opinion: object) -> ValueError:
    """The error for an opinion that leaves constraint fusion nothing to keep."""
    return ValueError(
        f"constraint fusion is undefined: {opinion} is in total conflict with the "
        "others; give one of them some uncertainty"
    )
