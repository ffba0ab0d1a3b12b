"""Sponsors and the echo: a node gains nothing from the standing that it lent out."""

from itertools import pairwise

import numpy as np
import pytest
from networks import chain, graph, mutual
from reference import Robust
from robust_cases import WorkedCase, fan, robust

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

# The worked case at the top of sponsors.py.
PAIR = [("me", "sam", 1), ("sam", "puppet", 100), ("puppet", "sam", 100)]


def test_the_worked_case_of_a_whole_echo():
    case = WorkedCase(PAIR)
    assert case.standing["sam"] == pytest.approx(1 / (1 - 0.85**2))
    assert round(case.standing["sam"], 2) == 3.60
    assert case.accepted.echo[case.row["puppet", "sam"]] == 1
    assert case.verdict["sam"] == 1


def test_the_worked_case_of_a_partial_echo():
    case = WorkedCase([*PAIR, ("me", "ann", 1), ("ann", "puppet", 100)])
    # puppet = 0.85 · sam + 0.85, and sam = 1 + 0.85 · puppet.
    standing = 2 * 0.85 / (1 - 0.85**2)
    from_sam = standing - 0.85
    echo = case.accepted.echo[case.row["puppet", "sam"]]
    assert case.standing["puppet"] == pytest.approx(standing)
    assert echo == pytest.approx(from_sam / standing)
    assert [round(x, 2) for x in (standing, from_sam, echo)] == [6.13, 5.28, 0.86]
    # The puppet's report is as large as its own cap, and the echo is taken from that.
    assert case.verdict["sam"] == pytest.approx(1 + (1 - echo) * case.limit["puppet"])
    expected = case.twin.totals(
        "me", case.twin.A, case.twin.accepted("me", case.twin.A)
    )
    assert case.verdict["sam"] == pytest.approx(expected["sam"][0])


def test_bad_news_from_a_nodes_own_circle_counts_in_full():
    edges = [(0, 1, 9, 0), (1, 2, 5, 0), (2, 1, 1, 1)]
    twin = Robust(graph(edges))
    x = robust(edges, 0, 1)
    assert (x.p, x.n) == pytest.approx((9, twin.weights(0, twin.A)[2]))


@pytest.mark.parametrize("length", [1, 30, 99, 150])
def test_long_chains_do_not_hide_their_owner(length):
    edges = [("me", "S", 1, 0)]
    for i in range(20):
        names = ["S", *(f"{i}.{j}" for j in range(length))]
        edges += [(u, v, 1e6, 0) for u, v in pairwise(names)]
        edges += [(names[-1], goal, 1e6, 0) for goal in ("S", "x")]
    row = robust(edges, "me")
    assert row["S"].p == 1 and row["x"].p == pytest.approx(1 if length < 100 else 0)


def test_a_witness_over_a_hundred_referrals_away_is_not_heard():
    why = ebsl.ebsl_explain(graph(chain(102, 100)), 0, 102, robust=True)
    assert why.why_unheard == {101: "they are too many referrals away"}


def test_a_partial_echo_is_given_as_a_share():
    # Each has 1 from the observer and 0.85 of the other's standing: 85% of their own.
    G = graph([(0, "a", 1, 0), (0, "b", 1, 0), *mutual("a", "b", 1e3)])
    why = ebsl.ebsl_explain(G, 0, "a", robust=True)
    assert why.why_cut["b"].startswith(
        "85% of the trust in them comes from the one they praise; limited to "
    )
    assert why.opinion.p == pytest.approx(1 / 0.85, rel=1e-3)


def _cycle(length):
    names = ["S", *(f"f{i}" for i in range(length - 1)), "S"]
    return [(u, v, 10, 0) for u, v in pairwise(names)]


VOUCHED = [*((x, "S", 2, 0) for x in (13, 41, 60, 202, 304)), (2642, "S", 0, 10)]

STAR = fan("S", "S", (10, 0), claim=10)


@pytest.fixture(scope="module")
def on_bitcoin(data):
    log = ebsl.read_log(data / "soc-sign-bitcoinotc.csv")
    table = log.to_pandas()
    seeds = (table.p - table.n).groupby(table.target).sum().nlargest(10).index.tolist()

    def view(source, extra):
        whole = ebsl.EvidenceLog(log)
        for row in extra:
            whole.add(*row)
        return ebsl.ebsl_reputation(whole, source, robust=True, seeds=seeds)

    return view


@pytest.mark.parametrize(
    "puppets", [[], _cycle(2), _cycle(6), [*_cycle(3), *mutual("S", "f1", 10)], STAR]
)
def test_bitcoin_otc_one_rating_stays_one(on_bitcoin, puppets):
    assert on_bitcoin(812, [(812, "S", 1, 0), *puppets])["S"].p == 1


def test_bitcoin_otc_in_the_communitys_view(on_bitcoin):
    beliefs = [on_bitcoin(COMMUNITY, VOUCHED + x)["S"].b for x in ([], STAR)]
    beliefs += [on_bitcoin(COMMUNITY, [])[x].b for x in (3744, 35)]
    np.testing.assert_allclose(beliefs, [0.37, 0.37, 0.008, 0.991], rtol=0.02)


@pytest.mark.parametrize("claim", [1, 1e3, 1e9, 1e300])
@pytest.mark.parametrize(("bad", "most"), [(100, 0.011), (20, 0.046), (5, 0.15)])
def test_a_distrusted_ring_stays_so_whatever_it_claims(claim, bad, most):
    G = graph([(0, 1, 1, bad), *mutual(1, 2, claim), (2, "P", claim, 0, "functional")])
    assert ebsl.ebsl_reputation(G, 0, 1, robust=True).b < most
    assert ebsl.ebsl_functional_trust(G, 0, "P", robust=True).b < 0.1
