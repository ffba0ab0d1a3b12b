"""The robust rule, the seeds and the community."""

import pickle
import random
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from networks import RULES, assert_row, close, graph, mutual, trust_networks
from reference import NoLimit, Robust

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

SOLVERS = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}
some_seeds = st.sampled_from([None, {1: 1}, {0: 0.5, 1: 7}])
observers = st.sampled_from([0, COMMUNITY])
BUYERS = [(f"b{i}", "good", 1, 0) for i in range(30)] + [
    (f"b{i}", "bad", *((1, 0) if i % 10 == 0 else (0, 1))) for i in range(10, 40)
]


@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize("robust", [True, False])
@given(
    trust_networks(),
    some_seeds,
    observers,
    st.sampled_from([None, 0.6]),
    st.sampled_from([("belief", None), ("sqrt_belief", lambda x: x[0] ** 0.5)]),
)
def test_agrees_with_the_plain_twin(robust, G, seeds, source, relay_limit, rule):
    options = {"robust": robust, "seeds": seeds, "relay_limit": relay_limit}
    rows = [solve(G, source, g=rule[0], **options) for solve in SOLVERS.values()]
    if source is COMMUNITY and seeds is None:
        options["seeds"] = dict.fromkeys(rows[0], 1 / len(rows[0]))
    twin = Robust(G, g=rule[1], **options)
    try:
        for row, direct in zip(rows, (twin.A, twin.T), strict=True):
            assert_row(row, twin.verdicts(None if source else 0, direct), 1e-7)
    except NoLimit:
        reject()


@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.filterwarnings("ignore:the other seeds' view")  # random seeds may clash
@given(trust_networks(5), some_seeds, st.sampled_from([*RULES, lambda x: x.b**2]))
def test_every_shape_and_explanation_gives_the_same_opinions(G, seeds, g):
    options = {"robust": True, "seeds": seeds, "g": g}
    for trust, solve in SOLVERS.items():
        matrix = solve(G, **options)
        iterate = getattr(ebsl, f"all_pairs_{solve.__name__}")
        rows = dict(iterate(G, [1, COMMUNITY, 0], **options))
        assert (rows[0], rows[1]) == (matrix[0], matrix[1])
        if len(rows[0]):
            view = ebsl.ebsl_community_reputation(G, seeds, trust=trust, g=g)
            assert rows[COMMUNITY] == view
        for source, row in rows.items():
            for target, x in row.items():
                assert solve(G, source, target, **options) == x
                parts = ebsl.ebsl_explain(G, source, target, trust=trust, **options)
                assert (sum(y.p for y in parts), parts.opinion.n) == pytest.approx(
                    (x.p, x.n)
                )
    *_, last = ebsl.ebsl_iterations(G, 0, **options)
    assert_row(last, ebsl.ebsl_reputation(G, 0, **options))


def test_a_large_network_in_blocks_and_on_threads():
    G = ebsl.random_trust_network(700, referrals=1800, dishonest=0.3, seed=3)
    options = {"robust": True, "seeds": {3: 0.5, 9: 0.5}}
    rows = ebsl.all_pairs_ebsl_reputation(G, range(0, 700, 5), n_jobs=2, **options)
    R, twin = dict(rows), Robust(G, **options)  # two blocks of observers
    assert_row(R[5], twin.verdicts(5, twin.A), 1e-7)
    for source in range(0, 700, 70):
        assert np.array_equal(R[source].p, ebsl.ebsl_reputation(G, source, **options).p)


@pytest.mark.parametrize("seed", range(30))
def test_fake_accounts_pass_on_a_bounded_amount(seed):
    """At most K λ / (1 - λ) times what enters, where K is at most the newcomer's."""
    rng = random.Random(seed)
    limit, claim = rng.choice([0.3, 0.85]), rng.choice([1, 1e3, 1e12])
    fakes = range(10, 10 + rng.choice([1, 2, 10]))
    edges = [(0, 1, 2, 0), *mutual(1, 2, 9), (2, 3, 5, 1), (3, 1, 4, 0)]
    edges += [
        (rng.randrange(4), rng.choice(fakes), 1, rng.randrange(9)) for _ in range(2)
    ]
    edges += [(u, rng.choice(fakes), claim, 0) for u in fakes for _ in range(3)]
    edges += [(u, rng.randrange(1, 4), 0, claim) for u in fakes]
    edges += [(u, "thing", claim, 0, "functional") for u in fakes]
    G = graph([*edges, (2, "thing", 0, 9, "functional")], nx.MultiDiGraph)
    options = {"seeds": {2: 1}, "robust": True, "relay_limit": limit}
    twin = Robust(G, **options)
    flow = twin.limited(twin.flow(0), twin.A) | {0: 1}
    entering = sum(flow[u] * p for (u, v), (p, _) in twin.A.items() if u < 10 <= v)
    for direct, targets in ((twin.A, [1, 2, 3, *fakes]), (twin.T, ["thing"])):
        parts = [
            x for target in targets for x in ebsl.ebsl_explain(G, 0, target, **options)
        ]
        passed_on = sum(x.p + x.n for x in parts if x.witness in fakes)
        bound = twin.gain(0, direct) * limit / (1 - limit) * entering
        assert 0 < passed_on <= bound * (1 + 1e-7)


@pytest.mark.parametrize("claim", [1, 1e3, 1e9, 1e300])
@pytest.mark.parametrize(("bad", "most"), [(100, 0.011), (20, 0.046), (5, 0.15)])
def test_a_distrusted_ring_stays_so_whatever_it_claims(claim, bad, most):
    G = graph([(0, 1, 1, bad), *mutual(1, 2, claim), (2, "P", claim, 0, "functional")])
    assert ebsl.ebsl_reputation(G, 0, 1, robust=True).b < most
    assert ebsl.ebsl_functional_trust(G, 0, "P", robust=True).b < 0.1


def test_with_seeds_a_ring_cannot_drive_up_the_gain():
    honest = [(u, v, 10, 0) for u, v in permutations(range(1, 9), 2)]
    heard = []
    for claim in (1e6, 1e12):
        ring = [(0, "f", 1, 0), *mutual("f", "g", claim), ("g", 1, 0, claim / 10)]
        G = graph(honest + ring)
        heard.append(ebsl.ebsl_reputation(G, 0, 1, robust=True, seeds=[2, 3]))
    assert heard[0].n == pytest.approx(heard[1].n) and heard[0].b > 0.5


def test_seeds_add_their_amounts():
    G = graph([("me", "x", 0, 1), ("a", "x", 10, 0), ("b", "x", 0, 0)])
    row = ebsl.ebsl_reputation(G, "me", seeds=iter(["a", "b", "a"]))
    assert (row["a"].p, row["b"].p, row["x"].p, row["x"].n) == (0.5, 0.5, 2, 1)
    assert ebsl.ebsl_reputation(G, "a", seeds={"a": 6})["a"].u == 1
    assert ebsl.ebsl_reputation(G, COMMUNITY, "x", seeds={"a": 6}).p == 7.5
    (part,) = ebsl.ebsl_explain(G, COMMUNITY, "x", seeds={"a": 6})
    assert part.path == [COMMUNITY, "a"]


@pytest.mark.parametrize(
    ("seeds", "error", "message"),
    [
        ([1, 99], nx.NodeNotFound, "seed 99 is not"),
        (["1"], nx.NodeNotFound, "but 1 is"),
        (["P"], nx.NetworkXError, "only a proposition"),
        *((x, ValueError, "empty") for x in ([], {}, {1: 0})),
        *(
            ({1: x}, ValueError, r"seeds\[1\] must")
            for x in ((-1, 2), np.nan, np.inf, "1", None)
        ),
        *((x, ValueError, "list of users") for x in (1, "ab", [[1]])),
        (pd.Series({1: 2}), ValueError, "to_dict"),
    ],
)
def test_bad_seeds(seeds, error, message):
    for call in (ebsl.ebsl_community_reputation, ebsl.all_pairs_ebsl_reputation):
        with pytest.raises(error, match=message):
            call(ebsl.bridge_network(), seeds=seeds)


def test_the_community_works_wherever_a_source_does():
    G, seeds = graph([(1, 2, 8, 0)]), {1: 2}
    result = ebsl.compare_methods(G, COMMUNITY, 2, seeds=seeds)
    assert result["ebsl_belief"].p == 4
    for method in ("flow_sl", "sl_canonical"):
        assert tuple(result[method]) == close((0.4, 0, 0.6))
    assert ebsl.sl_pruning(G, COMMUNITY, 2).graph[COMMUNITY][1]["p"] == 0.5
    assert tuple(ebsl.sl_trust(G, COMMUNITY, 2)) == close(
        ebsl.flow_sl_reputation(G, COMMUNITY, 2)
    )
    assert pickle.loads(pickle.dumps(COMMUNITY)) is COMMUNITY
    options = {"seeds": seeds, "robust": True}
    for ax in (
        ebsl.draw_trust_network(G, source=COMMUNITY, k=1, **options),
        ebsl.draw_canonical_form(G, COMMUNITY, 2, **options),
        ebsl.draw_explanation(G, COMMUNITY, 1, **options),
        ebsl.draw_convergence(G, COMMUNITY, **options),
    ):
        assert ax.has_data()
    with pytest.raises(nx.NodeNotFound, match="COMMUNITY"):
        ebsl.ebsl_reputation(G, "newcomer")


@pytest.mark.parametrize("kind", ["referral", "functional"])
def test_where_only_buyers_rate_sellers(kind):
    G = graph([(*row, kind) for row in BUYERS])
    view = ebsl.ebsl_community_reputation(G, trust=kind)
    assert view["good"].expectation() > 0.9 and view["bad"].expectation() < 0.2
    assert view.ranked(1, worst=True)[0][0] == "bad"
    with pytest.warns(UserWarning, match="no rater") as caught:
        assert SOLVERS[kind](G, "b0", "bad").u == 1
    assert str(caught[0].message).endswith(
        ", so no second-hand evidence arrives; use COMMUNITY as the source, or name "
        "trusted raters with seeds="
    )
    assert "no second-hand evidence" in str(ebsl.ebsl_explain(G, "b0", "bad"))


def test_asking_for_the_kind_that_is_not_there():
    with pytest.warns(UserWarning, match="trust='functional'"):
        ebsl.ebsl_community_reputation(graph([(1, 2, 1, 0, "functional")]))


def test_bitcoin_otc(bitcoin):
    total = {v: sum(x["p"] - x["n"] for x in bitcoin.pred[v].values()) for v in bitcoin}
    seeds = sorted(total, key=total.get)[-10:]
    rows = ebsl.all_pairs_ebsl_reputation(
        bitcoin, list(bitcoin)[::100], robust=True, seeds=seeds
    )
    cheat, spotless = np.median(
        [(x[3744].expectation(), x[35].expectation()) for _, x in rows], axis=0
    )
    assert cheat < 0.1 and spotless > 0.9
    worst = ebsl.ebsl_community_reputation(bitcoin, seeds).ranked(
        10, by="upper_bound", worst=True
    )
    assert 3744 in dict(worst)
