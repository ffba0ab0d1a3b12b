"""The caps: through one account, no more arrives than is held in its favour."""

import random
from itertools import permutations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networks import RULES, graph, trust_networks
from robust_cases import HONEST, WorkedCase, fan, robust

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY


def test_the_worked_case():
    """It is at the top of caps.py."""
    puppets = ["puppet 1", "puppet 2", "puppet 3"]
    praise = [("me", "sam", 1)]
    for puppet in puppets:
        praise += [("sam", puppet, 10), (puppet, "shop", 10)]
    case = WorkedCase(praise)

    # I hear 1 from myself, 0.85 from Sam, and 0.85² from the puppets together.
    sams_flow = 0.85 / 30
    puppets_flow = 0.85**2 / 30
    missing = 0.75 * (1 + 0.85 + 0.85**2) - 1
    gain = missing / (0.85 * sams_flow + 0.85**2 * puppets_flow)
    weight = gain * puppets_flow
    assert round(weight, 2) == 0.54
    assert round(30 * weight, 1) == 16.2

    assert case.limit["sam"] == 1
    for puppet in puppets:
        row = case.row[puppet, "shop"]
        assert case.weight[puppet] == pytest.approx(weight)
        assert case.accepted.echo[row] == 0
        assert case.limit[puppet] == pytest.approx(1)
        assert case.accepted.cuts.scale[row] * 10 * weight == pytest.approx(1 / 3)
        assert case.accepted.cuts.by[row] == case.place["sam"]
    assert case.verdict["shop"] == pytest.approx(1)


@pytest.mark.parametrize("g", [*RULES, lambda x: x.b**0.75])
@pytest.mark.parametrize("kind", ["referral", "functional"])
@pytest.mark.parametrize(("p", "n"), [(1, 0), (0, 1)])
def test_a_fan_brings_what_is_held_in_its_owners_favour(g, kind, p, n):
    G = graph([("me", "a", 1, 0), *fan("a", "x", (p, n, kind))])
    theta = {"theta": 1} if g == "linear" else {}
    why = ebsl.ebsl_explain(G, "me", "x", robust=True, g=g, **theta)
    assert (why.opinion.p, why.opinion.n) == pytest.approx((p, n))
    assert set(why.why_cut.values()) == {
        "limited to 1, which is your positive evidence about a"
    }


def test_honest_evidence_is_capped_too_but_adds_up_over_vouchers():
    assert robust(
        [(0, 1, 10, 0), (1, 2, 100, 0), (2, 3, 100, 0)], 0, 3
    ).p == pytest.approx(10)
    friends = [x for i in range(1, 9) for x in ((0, i, 1, 0), (i, "k", 100, 0))]
    assert robust([*friends, ("k", "x", 0, 100)], 0, "x").n == pytest.approx(8)
    # Praise from k joins the friends into one circle, which may say twice its backing.
    assert robust([*friends, ("k", "x", 100, 0)], 0, "x").p == pytest.approx(2)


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
