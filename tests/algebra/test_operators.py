"""The base rate, the fusions and the logic of Subjective Logic."""

import pickle
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_ebsl as ebsl
from nx_ebsl import Opinion, consensus

amounts = st.sampled_from([0, 0.1, 1, 7, 1e6])
rates = st.floats(0.01, 0.99)
open_opinions = st.builds(Opinion.from_evidence, amounts, amounts, a=rates)
dogmatic = st.builds(lambda b, a: Opinion(b, 1 - b, 0, a), st.floats(0, 1), rates)
opinions = open_opinions | dogmatic
METHODS = ["cumulative", "averaging", "weighted", "constraint"]


def same(x, digits=1e-9):
    return pytest.approx((*x, x.a), abs=digits)


@pytest.mark.parametrize(
    ("method", "expected"),
    [  # the evidence is (1/3, 1), (2, 1) and (7, 1)
        ("cumulative", (0.651, 0.209, 0.140)),
        ("averaging", (0.509, 0.164, 0.327)),
        ("weighted", (0.562, 0.146, 0.292)),
    ],
)
def test_three_sources(method, expected):
    three = Opinion(0.1, 0.3, 0.6), Opinion(0.4, 0.2, 0.4), Opinion(0.7, 0.1, 0.2)
    assert tuple(consensus(*three, method=method)) == pytest.approx(expected, abs=5e-4)


def test_logic_by_hand():
    x, y = Opinion(0.6, 0.2, 0.2), Opinion(0.3, 0.3, 0.4, 0.2)
    u = 0.2 * 0.4 + (0.8 * 0.6 * 0.4 + 0.5 * 0.2 * 0.3) / 0.9
    assert (*(x & y), (x & y).a) == pytest.approx((0.56 - u, 0.44, u, 0.1))
    assert tuple(x | y) == pytest.approx((0.72, 0.1233, 0.1567), abs=5e-5)
    assert x.conflict(y) == pytest.approx((0.7 - 0.38) * 0.8 * 0.6)
    assert (~y, ~~y) == (Opinion(0.3, 0.3, 0.4, 0.8), y)


@given(opinions, opinions, opinions)
def test_the_laws_of_logic(x, y, z):
    first, second = x.expectation(), y.expectation()
    assert (x & y).expectation() == pytest.approx(first * second, abs=1e-9)
    assert (x | y).expectation() == pytest.approx(
        1 - (1 - first) * (1 - second), abs=1e-9
    )
    for left, right in (
        (~(x & y), ~x | ~y),
        (x & y, y & x),
        ((x & y) & z, x & (y & z)),
    ):
        assert (*left, left.a) == same(right)
    assert 0 <= x.conflict(y) == y.conflict(x) <= 1 and x.conflict(x) == 0


@pytest.mark.parametrize("method", METHODS)
@given(opinions, open_opinions, open_opinions)
def test_fusion_in_any_order(method, x, y, z):
    first = consensus(x, y, z, method=method)
    for order in permutations([x, y, z]):
        assert same(consensus(*order, method=method)) == (*first, first.a)
    if method in ("averaging", "weighted"):
        assert same(consensus(x, x, method=method)) == (*x, x.a)


def test_differing_base_rates():
    x, y = Opinion.from_evidence(6, 0, a=0.2), Opinion.from_evidence(1, 1, a=0.6)
    fused = [consensus(x, y, method=method).a for method in METHODS]
    by_certainty = (0.15 + 0.3) / 1.25
    assert fused == pytest.approx(
        [(6 * 0.2 + 2 * 0.6) / 8, 0.4, by_certainty, by_certainty]
    )
    assert (Opinion(0, 0, 1, 0.2) + Opinion(0, 0, 1, 0.6)).a == pytest.approx(0.4)
    for heard in (3 * x, ebsl.ebsl_discount(y, x), ebsl.sl_discount(y, x)):
        assert heard.a == 0.2


def test_dogmatic_and_vacuous_cases():
    yes, no, unknown = Opinion(1, 0, 0), Opinion(0, 1, 0), Opinion(0, 0, 1)
    x = Opinion.from_evidence(4, 2)
    for method in METHODS[:3]:
        assert consensus(yes, no, x, method=method) == Opinion(0.5, 0.5, 0)
    assert consensus(x, unknown, method="averaging").p == 2
    assert consensus(x, unknown, method="weighted") == x
    sure = Opinion(0.5, 0, 0.5, 1), Opinion(0.2, 0, 0.8, 1)
    with pytest.raises(
        ValueError, match="AND is undefined where both base rates are 1"
    ):
        sure[0] & sure[1]
    with pytest.raises(ValueError, match="OR is undefined where both base rates are 0"):
        ~sure[0] | ~sure[1]


def test_the_base_rate_is_used_shown_and_stored():
    x = Opinion.from_evidence(0, 0, a=0.25)
    assert (x.expectation(), x.expectation(0.5)) == (0.25, 0.5)
    assert x.interval() == Opinion(0, 0, 1).interval(a=0.25)
    assert repr(x) == "Opinion(b=0, d=0, u=1, a=0.25)" and x != Opinion(0, 0, 1)
    assert pickle.loads(pickle.dumps(x)) == x


@given(amounts, amounts, st.floats(0, 1))
def test_not_undoes_itself_exactly(p, n, a):
    x = Opinion.from_evidence(p, n, a=a)
    assert ~~x == x and hash(~~x) == hash(x) and ~~~x == ~x
    assert (~x).a == pytest.approx(1 - a, abs=1e-15)


@given(opinions, opinions)
def test_discounting_by_expectation(x, y):
    weight = x.b + x.a * x.u
    heard = ebsl.sl_discount(x, y, by="expectation")
    expected = weight * y.b, weight * y.d, 1 - weight * (y.b + y.d), y.a
    assert same(heard) == expected


def test_the_worked_values_of_the_books_operators():
    witness, report = Opinion(0.2, 0.4, 0.4, 0.75), Opinion(0.45, 0.35, 0.2)
    heard = ebsl.sl_discount(witness, report, by="expectation")
    assert same(heard) == (0.225, 0.175, 0.6, 0.5)
    fused = consensus(Opinion(0.2, 0.8, 0), Opinion(0.4, 0, 0.6), method="constraint")
    assert same(fused) == (0.2 / 0.68, 0.48 / 0.68, 0, 0.5)
    assert same(Opinion(1, 0, 0) + Opinion(0.2, 0.8, 0)) == (0.6, 0.4, 0, 0.5)


@given(opinions, open_opinions)
def test_constraint_fusion_is_dempsters_rule(x, y):
    k = 1 - x.b * y.d - x.d * y.b
    b, d = x.b * y.b + x.b * y.u + x.u * y.b, x.d * y.d + x.d * y.u + x.u * y.d
    fused = consensus(x, y, method="constraint")
    assert tuple(fused) == pytest.approx((b / k, d / k, x.u * y.u / k), abs=1e-8)
    assert same(consensus(x, Opinion(0, 0, 1, x.a), method="constraint")) == (*x, x.a)


@given(open_opinions)
def test_dogmatic_opinions_are_averaged_and_the_others_drop_out(x):
    yes, no = Opinion(1, 0, 0, 0.2), Opinion(0, 1, 0, 0.8)
    assert yes + x == x + yes == yes + yes == yes
    assert same(consensus(yes, x, no, no)) == (1 / 3, 2 / 3, 0, 0.6)
