import copy
import dataclasses
import math
import pickle

import numpy as np
import pytest
import reference as ref
from hypothesis import given
from hypothesis import strategies as st
from networks import RULES, close
from scipy import stats

from nx_ebsl import Opinion, consensus, ebsl_discount, sl_discount

amount = st.just(0) | st.floats(1e-3, 1000)
opinions = st.builds(Opinion.from_evidence, amount, amount)
factors = st.just(0) | st.floats(1e-3, 50)
rules = st.sampled_from([*RULES[:3], lambda x: x.b**2])
B, D, U = Opinion(1, 0, 0), Opinion(0, 1, 0), Opinion(0, 0, 1)
X, Y, Z = Opinion(0.6, 0.1, 0.3), Opinion(0.3, 0.6, 0.1), Opinion(0.5, 0.2, 0.3)


def odot(x, y):
    return ebsl_discount(x, y, "linear", theta=2500)


@given(amount, amount, amount, amount, st.floats(0.1, 20))
def test_evidence_gives_the_consensus_formula_for_any_c(p, n, q, m, c):
    x, y = Opinion.from_evidence(p, n, c), Opinion.from_evidence(q, m, c)
    assert tuple(x) == close(ref.opinion(p, n, c))
    assert tuple(x + y) == close(ref.consensus(x, y))
    again = Opinion(*x, c=c)
    assert (again.p, again.n) == pytest.approx((p, n))


@given(opinions, opinions, opinions)
def test_consensus_is_a_commutative_monoid(x, y, z):
    assert x + y == y + x
    assert x + U == x
    for total in (x + (y + z), sum([x, y, z]), consensus(x, y, z)):
        assert tuple(total) == close((x + y) + z)


@given(opinions, opinions, factors, factors)
def test_lemmas_of_scaling(x, y, alpha, beta):
    assert tuple(alpha * x) == close(ref.scale(alpha, x))
    assert (0 * x, 1 * x) == (U, x)
    assert tuple(3 * x) == close(x + x + x)
    assert ((alpha * x).p, (alpha * x).n) == pytest.approx((alpha * x.p, alpha * x.n))
    assert (alpha * x).b * x.d == pytest.approx((alpha * x).d * x.b)
    assert tuple(alpha * (x + y)) == close(alpha * x + alpha * y)
    assert tuple((alpha + beta) * x) == close(alpha * x + beta * x)
    assert tuple(alpha * (beta * x)) == close((alpha * beta) * x)
    assert np.float64(alpha) * x == x * alpha


@given(opinions, opinions)
def test_each_rule_accepts_its_share_of_the_evidence(x, y):
    shares = x.b, math.sqrt(x.b), x.b + x.u / 2, x.p / 2500
    for g, share in zip(RULES, shares, strict=True):
        heard = ebsl_discount(x, y, g, 2500 if g == "linear" else None)
        assert (heard.p, heard.n) == pytest.approx((share * y.p, share * y.n))
    assert tuple(sl_discount(x, y)) == close(ref.otimes(x, y))


@given(opinions, opinions, opinions, rules)
def test_lemmas_of_ebsl_discounting(x, y, z, g):
    def box(a, b):
        return ebsl_discount(a, b, g)

    assert box(x, U) == U
    assert box(x, y).u >= y.u
    assert box(x, y).b * y.d == pytest.approx(box(x, y).d * y.b)
    assert tuple(box(x, box(y, z))) == close(box(y, box(x, z)))


def associates(op, x, y, z):
    return tuple(op(x, op(y, z))) == close(op(op(x, y), z))


def distributes_left(op, x, y, z):
    return tuple(op(x + y, z)) == close(op(x, z) + op(y, z))


def distributes_right(op, x, y, z):
    return tuple(op(x, y + z)) == close(op(x, y) + op(x, z))


LAWS = {
    sl_discount: {associates},
    ebsl_discount: {distributes_right},
    odot: {associates, distributes_left, distributes_right},
}


@given(opinions, opinions, opinions)
def test_every_yes_in_the_table_of_laws(x, y, z):
    assert all(law(op, x, y, z) for op, laws in LAWS.items() for law in laws)


def test_every_no_in_the_table_of_laws():
    assert not any(law(op, X, Y, Z) for op in LAWS for law in LAWS[odot] - LAWS[op])


def test_no_g_makes_ebsl_discounting_classic():
    """The share that ⊗ lets through depends on y, as g(x) cannot."""
    for y in (Y, Z):
        share = X.b * y.u / (1 - X.b * (1 - y.u))
        assert sl_discount(X, y).p == pytest.approx(share * y.p)
    assert sl_discount(X, Y).p / Y.p != pytest.approx(sl_discount(X, Z).p / Z.p)


@given(opinions, opinions, opinions)
def test_any_linear_g_distributes_left(x, y, z):
    def op(a, b):
        return ebsl_discount(a, b, lambda x: (2 * x.p + x.n) / 1e4)

    assert distributes_left(op, x, y, z)


def test_the_papers_example():
    apart = sl_discount(X, Y) + sl_discount(X, Z)
    assert tuple(apart) == close((0.314, 0.341, 0.345), 1e-3)
    assert tuple(sl_discount(X, Y + Z)) == close((0.227, 0.324, 0.449), 1e-3)


def test_classic_discounting_keeps_at_most_the_evidence_of_x():
    x = Opinion.from_evidence(8, 0)
    assert sl_discount(x, Opinion.from_evidence(1e12, 0)).p == pytest.approx(8)


def test_extreme_opinions():
    assert (B + X, X + D) == (B, D)
    assert tuple(sl_discount(B, X)) == close(X)
    assert sl_discount(D, X) == sl_discount(U, X) == U
    assert tuple(sl_discount(X, B)) == close((0.6, 0, 0.4))
    assert tuple(ebsl_discount(B, X)) == close(X)
    assert ebsl_discount(D, X) == ebsl_discount(U, X) == U
    assert ebsl_discount(X, B) == B
    assert (B.p, B.n) == (math.inf, 0)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: consensus(B, X, D, method="constraint"), "total conflict"),
        (lambda: sl_discount(X, Y, by="expected"), "by must be one of"),
        (lambda: Opinion(0.33333, 0.33333, 0.33333), "must be 1"),
        (lambda: 0 * B, "undefined"),
        (lambda: -1 * X, "factor"),
        (lambda: Opinion(0.5, 0.5, 0.5), "must be 1"),
        (lambda: Opinion(-0.1, 0.6, 0.5), "b must"),
        (lambda: Opinion(math.nan, 0, 1), "b must"),
        (lambda: Opinion.from_evidence("1", 0), "p must"),
        (lambda: Opinion.from_evidence(1, math.inf), "n must"),
        (lambda: Opinion.from_evidence(1e308, 1e308), "overflows"),
        (lambda: Opinion.from_evidence(1, 1, 0), "c must"),
        (lambda: X + Opinion.from_evidence(1, 1, 5), "differ in c"),
        (lambda: X.expectation(2), "a must"),
        (lambda: X.interval(1), "level must"),
        (lambda: ebsl_discount(X, Y, "linear"), "needs theta"),
        (lambda: ebsl_discount(X, Y, "linear", 1), "too small"),
        (lambda: ebsl_discount(X, Y, theta=10), "only for"),
        (lambda: ebsl_discount(X, Y, "beleif"), "one of"),
        (lambda: ebsl_discount(X, Y, lambda x: x.p), r"in \[0, 1\]"),
    ],
)
def test_errors(action, message):
    with pytest.raises(ValueError, match=message):
        action()


def test_an_opinion_is_a_value():
    x = Opinion.from_evidence(1e18, 3, c=5)
    for twin in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert (twin, hash(twin), twin.p, twin.n, twin.c) == (x, hash(x), 1e18, 3, 5)
    with pytest.raises(AttributeError):
        x.b = 0


@given(amount, amount, st.floats(0.5, 0.999), st.floats(0.05, 0.95), st.floats(0.5, 9))
def test_interval_is_that_of_the_beta_distribution(p, n, level, a, c):
    x, beta = Opinion.from_evidence(p, n, c), stats.beta(p + c * a, n + c * (1 - a))
    assert x.interval(level, a) == pytest.approx(beta.interval(level))
    assert x.expectation(a) == pytest.approx(beta.mean())


def test_intervals_in_closed_form():
    assert U.interval() == pytest.approx((0.025, 0.975))
    assert Opinion.from_evidence(9, 0).interval()[0] == pytest.approx(0.025**0.1)
    assert Opinion.from_evidence(0, 5).interval(a=0) == (0, 0)
    assert Opinion.from_evidence(3e18, 1e18).interval() == pytest.approx((0.75, 0.75))
    assert Opinion(0.7, 0.3, 0).interval() == (0.7, 0.7)


@given(amount, amount, st.floats(0.1, 20), st.floats(0, 1))
def test_a_printed_opinion_can_be_pasted_back(p, n, c, a):
    x = Opinion.from_evidence(p, n, c, a=a)
    for text in (repr(x), f"{x:.8f}"):
        pasted = eval(text)
        assert (*pasted, pasted.a, pasted.c) == pytest.approx((*x, a, c), 1e-5, 1e-8)
        assert sum(pasted) == pytest.approx(1, abs=1e-9)


def test_replace_changes_one_parameter():
    x = Opinion.from_evidence(6, 2)
    assert dataclasses.replace(x, a=0.2) == Opinion(0.6, 0.2, 0.2, 0.2)
    wider = dataclasses.replace(x, c=4)
    assert (*wider, wider.p, wider.n) == pytest.approx((*x, 12, 4))
    assert dataclasses.replace(x, b=0.4, u=0.4).p == 2
    with pytest.raises(ValueError, match="must be 1"):
        dataclasses.replace(x, b=0.1)


def test_isclose_takes_figures_as_a_student_wrote_them():
    x = Opinion.from_evidence(8, 2)
    assert x.isclose((0.67, 0.17, 0.17), abs_tol=0.005)
    assert not x.isclose([0.67, 0.17, 0.16], abs_tol=0.005)
    assert not x.isclose((0.67, 0.17, 0.17))
    assert Opinion(0.125, 0.375, 0.5).isclose((0.13, 0.38, 0.5), abs_tol=0.005)
    assert x.isclose(0.1 * x + 0.9 * x)
    assert not x.isclose(Opinion.from_evidence(8, 2, a=0.4))
    with pytest.raises(ValueError, match="isclose"):
        Opinion(0.67, 0.17, 0.17)
    with pytest.raises(ValueError, match="abs_tol"):
        x.isclose(x, abs_tol=-1)
    for other in ((8, 2), 0.67, "123", {0.1, 0.2, 0.7}, ("0.67", 0.17, 0.17), None):
        with pytest.raises(TypeError, match="three numbers"):
            x.isclose(other)
