"""Opinions with more than two outcomes."""

import copy
import dataclasses
import json
import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from nx_ebsl import MultinomialOpinion, Opinion, consensus, ebsl_discount, sl_discount

METHODS = ["cumulative", "averaging", "weighted", "constraint"]
STARS = range(1, 6)
of = MultinomialOpinion.from_evidence

amounts = st.one_of(st.just(0.0), st.floats(0.01, 1000))
shares = st.floats(0.01, 0.99)
informed = st.builds(Opinion.from_evidence, amounts, amounts, a=shares)
dogmatic = st.builds(lambda b, a: Opinion(b, 1 - b, 0, a), shares, shares)
binomials = st.one_of(informed, informed, dogmatic)
multinomials = st.builds(of, st.fixed_dictionaries(dict.fromkeys("xyz", amounts)))


def widened(x):
    a = {"good": x.a, "bad": 1 - x.a}
    return MultinomialOpinion({"good": x.b, "bad": x.d}, x.u, a, c=x.c)


def three(*b, u):
    return MultinomialOpinion(dict(zip("xyz", b, strict=True)), u)


@pytest.mark.parametrize(
    ("evidence", "one", "five", "mean", "std"),
    [
        ({1: 0.5, 5: 0.75}, 0.2769, 0.3538, 3.1538, 1.6570),
        ({3: 1.25}, 0.1231, 0.1231, 3, 1.1094),
    ],
)
def test_the_figures_of_stars(evidence, one, five, mean, std):
    x = of(evidence, STARS)
    found = x.u, x.expectation()[1], x.expectation()[5], x.mean(), x.std()
    assert found == approx((0.6154, one, five, mean, std), abs=5e-5)


def test_an_interval_is_that_of_the_dirichlet_margin():
    assert of({1: 0.5, 5: 0.75}, STARS).interval(5) == approx((0.02, 0.8431), abs=5e-5)
    x = of({"x": 3, "y": 1}, c=4, a={"x": 0.25, "y": 0.25, "z": 0.5})
    assert x.interval("z", 0.8) == approx(stats.beta(2, 6).interval(0.8))
    assert three(0.2, 0.8, 0, u=0).interval("x") == (0.2, 0.2)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("cumulative", (0.890, 0.010, 0.091, 0.009)),
        ("averaging", (0.882, 0.010, 0.090, 0.018)),
        ("weighted", (0.889, 0.010, 0.083, 0.017)),
    ],
)
def test_published_fusions(method, expected):
    x = three(0.98, 0.01, 0, u=0.01)
    y = three(0, 0.01, 0.90, u=0.09)
    fused = consensus(x, y, method=method)
    assert (*fused.b.values(), fused.u) == approx(expected, abs=5e-4)


def test_constraint_fusion_keeps_what_both_allow():
    x = three(0.99, 0.01, 0, u=0)
    assert consensus(x, three(0, 0.01, 0.99, u=0), method="constraint").b["y"] == 1
    with pytest.raises(ValueError, match="total conflict"):
        consensus(x, three(0, 0, 1, u=0), method="constraint")


@pytest.mark.parametrize("method", METHODS)
@given(opinions=st.lists(binomials, min_size=1, max_size=4))
def test_fusion_of_two_outcomes_is_that_of_opinion(method, opinions):
    fused = consensus(*map(widened, opinions), method=method)
    assert fused.isclose(widened(consensus(*opinions, method=method)))


@given(informed, binomials, shares)
def test_other_operators_of_two_outcomes_are_those_of_opinion(x, y, alpha):
    wide = widened(y)
    assert wide.coarsen("good").isclose(y)
    assert wide.coarsen(["bad"]).isclose(~y)
    assert wide.expectation()["good"] == approx(y.expectation())
    assert wide.interval("good", 0.9) == approx(y.interval(0.9))
    assert (alpha * wide).isclose(widened(alpha * y))
    for by in ("belief", "expectation"):
        assert sl_discount(x, wide, by=by).isclose(widened(sl_discount(x, y, by=by)))
    if x.b > 0 or y.u > 0:
        rules = [("belief",), ("sqrt_belief",), ("expectation",), ("linear", 1000)]
        for rule in [*rules, (lambda x: x.b**2,)]:
            expected = widened(ebsl_discount(x, y, *rule))
            assert ebsl_discount(x, wide, *rule).isclose(expected)


@given(multinomials, multinomials, multinomials, shares, shares)
def test_the_laws_of_consensus_and_scaling(x, y, z, alpha, beta):
    unknown = of({}, ["x", "y", "z"])
    assert (x + y).isclose(y + x)
    assert ((x + y) + z).isclose(x + (y + z))
    assert x + unknown == x == 1 * x
    assert 0 * x == unknown
    assert (3 * x).isclose(sum([x, x, x]))
    assert (alpha * (x + y)).isclose(alpha * x + alpha * y)
    assert ((alpha + beta) * x).isclose(alpha * x + np.float64(beta) * x)
    assert (alpha * (beta * x)).isclose(x * (alpha * beta))


@given(informed, informed, multinomials, multinomials)
def test_the_laws_of_discounting(v, w, x, y):
    assert ebsl_discount(v, x + y).isclose(ebsl_discount(v, x) + ebsl_discount(v, y))
    one_way = ebsl_discount(v, ebsl_discount(w, x))
    assert one_way.isclose(ebsl_discount(w, ebsl_discount(v, x)))
    assert ebsl_discount(v, x).u >= x.u - 1e-12
    assert ebsl_discount(Opinion(1, 0, 0), x) == x
    assert ebsl_discount(Opinion(0, 0, 1), x).u == 1
    coarse = ebsl_discount(v, x.coarsen(["x", "z"]))
    assert ebsl_discount(v, x).coarsen(["x", "z"]).isclose(coarse)
    # The linear rule distributes from the left too.
    parts = [ebsl_discount(witness, x, "linear", 2000) for witness in (v, w)]
    assert ebsl_discount(v + w, x, "linear", 2000).isclose(sum(parts))


def test_fusion_goes_by_the_outcomes_and_not_by_their_order():
    assert (of({"x": 1, "y": 2}) + of({"y": 10, "x": 0})).evidence == {"x": 1, "y": 12}
    with pytest.raises(ValueError, match="the first has 'cat', and only another has 1"):
        of({"cat": 1, "dog": 1}) + of({"dog": 0, 1: 0})
    with pytest.raises(ValueError, match="differ in c"):
        of({"x": 1, "y": 1}) + of({"x": 1, "y": 1}, c=3)


def test_the_two_classes_do_not_mix():
    x = of({"x": 1, "y": 2})
    y = Opinion(0, 0, 1)
    for mixed in ((x, y), (y, x)):
        with pytest.raises(TypeError, match="coarsen"):
            consensus(*mixed)
    for discount in (ebsl_discount, sl_discount):
        with pytest.raises(TypeError, match="coarsen"):
            discount(x, x)


def test_it_is_frozen():
    evidence = {"x": 1, "y": 2}
    x = of(evidence)
    evidence["x"] = 9
    for same in (x, pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert same.evidence == {"x": 1, "y": 2}
        assert {same} == {of({"y": 2, "x": 1})}
        with pytest.raises(dataclasses.FrozenInstanceError):
            same.u = 0
        for mapping in (same.b, same.a, same.evidence):
            with pytest.raises(TypeError, match="cannot be changed"):
                mapping["x"] = 0
    assert b"ByOutcome" not in pickle.dumps(x)
    assert dataclasses.replace(x, a={"x": 1, "y": 0}).expectation()["y"] == approx(0.4)


def test_it_can_be_pasted_back_and_stored_as_json():
    x = of({1: 1, "1": 5, "it's": 1}, c=3, a={1: 1 / 3, "1": 1 / 6, "it's": 0.5})
    assert eval(repr(x)).isclose(x, abs_tol=1e-6)
    assert json.loads(json.dumps(x.to_dict()))["outcomes"] == [1, "1", "it's"]


def test_counts_of_other_libraries_are_evidence():
    ratings = [5, 4, 5]
    for counts in (Counter(ratings), pd.Series(ratings).value_counts()):
        x = of(counts, np.arange(3, 6))
        assert json.dumps(x.evidence) == '{"3": 0.0, "4": 1.0, "5": 2.0}'


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MultinomialOpinion({"x": 3, "y": 1}, 0), "from 0 to 1"),
        (lambda: MultinomialOpinion({"x": 0.5, "y": 0.1}, 0.1), "add up to 1"),
        (lambda: of({"x": -1}), r"evidence\['x'\]"),
        (lambda: of({"x": 1e308, "y": 1e308}), "overflows"),
        (lambda: of({}), "some outcomes"),
        (lambda: of({6: 1}, STARS), "do not include 6"),
        (lambda: of({}, "abc"), "must list"),
        (lambda: of({}, [1, 1.0]), "more than once"),
        (lambda: of({None: 1}), "number or a text"),
        (lambda: of({float("nan"): 1}), "number or a text"),
        (lambda: of({"x": 1, "y": 1}, a={"x": 1}), "no base rate for 'y'"),
        (lambda: of({"x": 1}, ["x"], a={"x": 0.5, "y": 0.5}), "do not include 'y'"),
        (lambda: of({"x": 1, "y": 1}, a={"x": 1, "y": 1}), "add up to 1"),
        (lambda: of({1: 1, "2": 1}).mean(), "texts: '2'"),
        (lambda: of({1: 1, "2": 1}).std(), "texts: '2'"),
        (lambda: of({}, STARS).interval("5"), "do not include '5'"),
        (lambda: 0 * three(1, 0, 0, u=0), "undefined"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_list_is_not_taken_for_evidence():
    with pytest.raises(TypeError, match="dict from outcome"):
        of([5, 4, 5, 1, 2], STARS)


def test_isclose():
    x = of({"x": 1, "y": 2})
    assert not x.isclose(of({"x": 1, "y": 2.01}))
    assert x.isclose(of({"y": 2.01, "x": 1}), abs_tol=0.01)
    assert not x.isclose(of({"x": 1, "z": 2}))
    assert not x.isclose(of({"x": 1, "y": 2}, a={"x": 1, "y": 0}))
