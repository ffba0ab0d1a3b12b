"""Under the robust rule, puppets gain nothing: no echo, and no fan."""

import random
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import RULES, chain, graph, mutual, trust_networks
from reference import Robust

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

ECHO = "its standing comes from the one it praises"
STAFF = [("staff", "ann", 5, 0), ("staff", "bo", 5, 0), *mutual("ann", "bo", 3)]
STAFF += [("ann", "x", 2, 0), ("bo", "x", 0, 3)]
HONEST = [(0, 1, 5, 0), (0, 2, 3, 0), *mutual(1, 2, 4), (1, 3, 10, 0), (2, 3, 2, 1)]
HONEST += [(2, 4, 6, 0), *mutual(3, 4, 10), (4, 5, 8, 0), (5, 1, 3, 0)]


def robust(edges, source, target=None, **options):
    G = graph(edges, nx.MultiDiGraph)
    return ebsl.ebsl_reputation(G, source, target, robust=True, **options)


def fan(owner, goal, rating=(1, 0), count=300, claim=1):
    return [
        edge
        for i in range(count)
        for edge in ((owner, f"f{i}", claim, 0), (f"f{i}", goal, *rating))
    ]


@pytest.mark.parametrize("g", [*RULES, lambda x: x.b**0.75])
@pytest.mark.parametrize("kind", ["referral", "functional"])
@pytest.mark.parametrize(("p", "n"), [(1, 0), (0, 1)])
def test_a_fan_brings_what_is_held_in_its_owners_favour(g, kind, p, n):
    G = graph([("me", "a", 1, 0), *fan("a", "x", (p, n, kind))])
    theta = {"theta": 1} if g == "linear" else {}
    why = ebsl.ebsl_explain(G, "me", "x", robust=True, g=g, **theta)
    assert (why.opinion.p, why.opinion.n) == pytest.approx((p, n))
    assert set(why.why_cut.values()) == {
        "it comes by way of a, in whose favour you hold only 1"
    }


def test_a_puppet_does_not_turn_a_verdict():
    before = robust(STAFF, "staff", "x")
    after = robust([*STAFF, *mutual("x", "f", 1000)], "staff", "x")
    assert before.b == pytest.approx(0.27, abs=0.005)
    assert after.b == pytest.approx(0.29, rel=0.1) and after.p <= 1.02 * before.p


def test_honest_evidence_is_capped_too_but_adds_up_over_vouchers():
    assert robust(
        [(0, 1, 10, 0), (1, 2, 100, 0), (2, 3, 100, 0)], 0, 3
    ).p == pytest.approx(10)
    friends = [x for i in range(1, 9) for x in ((0, i, 1, 0), (i, "k", 100, 0))]
    assert robust([*friends, ("k", "x", 0, 100)], 0, "x").n == pytest.approx(8)
    # Praise from k joins the friends into one circle, which may say twice its backing.
    assert robust([*friends, ("k", "x", 100, 0)], 0, "x").p == pytest.approx(2)


def test_bad_news_from_a_nodes_own_circle_counts_in_full():
    edges = [(0, 1, 9, 0), (1, 2, 5, 0), (2, 1, 1, 1)]
    twin = Robust(graph(edges))
    x = robust(edges, 0, 1)
    assert (x.p, x.n) == pytest.approx((9, twin.weights(0, twin.A)[2]))


def test_a_fan_does_not_crowd_out_those_who_share_its_sponsor():
    edges = [("me", "a", 10, 0), ("a", "rival", 5, 0), ("a", "S", 3, 0)]
    puppets = fan("S", "rival", (0, 100)) + fan("S", "S", (1e3, 0))
    x = robust(edges + puppets, "me", "rival")
    assert x.n == pytest.approx(robust(edges, "me", "S").p, rel=0.1)
    assert x.p >= robust(edges, "me", "rival").p


@pytest.mark.parametrize("seed", range(120))
def test_puppets_behind_one_account_gain_nothing(seed):
    rng = random.Random(seed)
    honest = [*HONEST, (rng.randrange(6), "S", rng.choice([1, 10]), 0)]
    ours = ["S", *(f"f{i}" for i in range(rng.choice([1, 2, 6, 40])))]
    pairs = [(rng.choice(ours[:i]), ours[i]) for i in range(1, len(ours))]
    pairs += [(rng.choice(ours), rng.choice([*ours, "S", "x", "y"])) for _ in 3 * ours]
    fake = [(u, v, 10 ** rng.uniform(-1, 6), 0) for u, v in pairs]
    fake += [(u, "z", 0, 10 ** rng.uniform(-1, 6)) for u in ours]
    fake += [(u, "thing", 1e6, rng.choice([0, 1e6]), "functional") for u in ours]
    source, seeds = rng.choice([(0, None), (0, [1, 4]), (COMMUNITY, [0, 2])])
    options = {"seeds": seeds, "g": rng.choice(RULES[:3]), "robust": True}
    had = ebsl.ebsl_reputation(graph(honest), source, "S", **options).p
    G = graph(honest + fake, nx.MultiDiGraph)
    row = ebsl.ebsl_reputation(G, source, **options)
    found = [x for node, x in row.items() if isinstance(node, str)]
    found.append(ebsl.ebsl_functional_trust(G, source, "thing", **options))
    assert 0 < max(x.p + x.n for x in found) <= 1.1 * had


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
    assert why.why_unheard == {101: "it is too many referrals away"}


@pytest.mark.parametrize("count", [2, 3, 8])
def test_with_seeds_real_accounts_cannot_raise_each_others_caps(count):
    real = [f"S{i}" for i in range(count)]
    edges = [*HONEST, *(("me", x, 1, 0) for x in real)]
    edges += [(u, v, 1e6, 0) for u, v in permutations(real, 2)]
    for x in real:
        edges += [
            *fan(x, "x", (1e6, 0), 30),
            *((f"f{i}", x, 1e6, 0) for i in range(30)),
        ]
    row = robust(edges, "me", seeds=[0, 2])
    assert 1 < max(row[x].p for x in ("x", *real)) <= count * (1 + 1e-9)


@given(trust_networks(), st.sampled_from([None, [1]]), st.randoms())
def test_no_report_passes_its_cap_and_order_does_not_matter(G, seeds, rng):
    options = {"robust": True, "seeds": seeds}
    row = ebsl.ebsl_reputation(G, 0, **options)
    for target in G:
        for x in ebsl.ebsl_explain(G, 0, target, **options):
            if x.witness not in (0, COMMUNITY, *(seeds or ())):
                assert x.p + x.n <= row[x.witness].p * (1 + 1e-8)
    H = nx.MultiDiGraph()
    H.add_nodes_from(rng.sample(list(G), len(G)))
    H.add_edges_from(G.edges(data=True))
    for node, x in ebsl.ebsl_reputation(H, 0, **options).items():
        assert tuple(x) == pytest.approx(tuple(row[node]), abs=1e-8)


def test_histories_predictions_and_threads_follow_the_rules():
    rows = [("me", "S", 1, 0), ("me", "z", 0, 1), *fan("S", "S", (10, 0), 40)]
    columns = {"source": 0, "target": 1, "p": 2, "n": 3, "time": 4}
    log = ebsl.EvidenceLog([(*x, i) for i, x in enumerate(rows)], columns=columns)
    history = ebsl.ebsl_history(log, "me", "S", times=4, robust=True)
    assert [x.p for x in history.values()] == [1] * 4
    assert ebsl.ebsl_reputation(log, robust=True, n_jobs=2)["me"]["S"].p == 1
    # Every rater's ratings are half good, so the chance is the plain expectation.
    good = [rows[0], *rows[2:]]
    G = graph([*good, *((u, f"z{i}", 0, 1) for i, (u, *_) in enumerate(good))])
    ((*_, chance),) = ebsl.ebsl_sign_prediction(G, [("me", "S")], seeds=["me"])
    assert chance == pytest.approx((1 + 0.5) / (1 + 1))


def test_an_explanation_says_why_and_groups_the_helpers():
    G = graph([("me", "a", 1, 0), *fan("a", "x"), *fan("a", "a", (7, 0), 12)])
    lines = repr(ebsl.ebsl_explain(G, "me", "x", robust=True)).splitlines()
    assert lines[0].endswith("uncertainty 0.667, by the robust rule")
    assert lines[2].split()[:6] == [
        "300",
        "faint",
        "300.000",
        "0.000",
        "1.000",
        "0.000",
    ]
    assert lines[2].endswith(
        "next to nothing: f12, f13, f14, f15, f16, …; cut: it comes by way of a, in "
        "whose favour you hold only 1"
    )
    why = ebsl.ebsl_explain(G, "me", "a", robust=True)
    assert [x.witness for x in why] == ["me"]
    assert why.why_unheard == {f"f{i}": ECHO for i in range(12)}
    last = repr(why).splitlines()[-1]
    assert last.split()[:3] == ["2", "more", "14.000"] and last.endswith(ECHO)


def test_a_partial_echo_is_given_as_a_share():
    # Each has 1 from the observer and 0.85 of the other's standing: 85% of their own.
    G = graph([(0, "a", 1, 0), (0, "b", 1, 0), *mutual("a", "b", 1e3)])
    why = ebsl.ebsl_explain(G, 0, "a", robust=True)
    assert why.why_cut["b"].startswith(f"85% of {ECHO}; it comes by way of b, in whose")
    assert why.opinion.p == pytest.approx(1 / 0.85, rel=1e-3)


@pytest.mark.parametrize(
    ("source", "options", "rule", "caution"),
    [
        ("ada", {}, "the paper's rule", False),
        ("ada", {"relay_limit": 0.5}, "the paper's rule with relay limit 0.5", False),
        (
            COMMUNITY,
            {"g": "sqrt_belief"},
            "the paper's rule with g = sqrt_belief",
            True,
        ),
        (COMMUNITY, {"robust": True}, "the robust rule", False),
    ],
)
def test_captions_and_titles_name_their_rule(source, options, rule, caution):
    G = ebsl.market_network()
    nx.set_edge_attributes(G, 1, "time")
    ends = G, source, "gus"
    texts = [repr(f(*ends, **options)) for f in (ebsl.ebsl_explain, ebsl.ebsl_history)]
    assert all(f"y {rule}" in " ".join(x.split()) for x in texts)
    for draw in (
        lambda: ebsl.draw_explanation(*ends, **options),
        lambda: ebsl.draw_canonical_form(*ends, **options),
        lambda: ebsl.draw_history(*ends, times=2, **options),
        lambda: ebsl.draw_trust_network(G, source=source, **options),
        lambda: ebsl.draw_trust_network(G, source=source, target="gus", **options),
    ):
        ax = draw()
        texts.append(" ".join(f"{ax.get_title()} {ax.get_xlabel()}".split()))
        assert rule.replace("the paper's rule", "EBSL") in texts[-1]
    assert all(("robust=True" in x) == caution for x in texts)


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
