"""The robust rule as a whole: against its plain twin, and on every route."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from marks import any_community_view
from networks import RULES, assert_row, graph, trust_networks
from reference import NoLimit, Robust
from robust_cases import ECHO, SOLVERS, fan

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

some_seeds = st.sampled_from([None, {1: 1}, {0: 0.5, 1: 7}])

observers = st.sampled_from([0, COMMUNITY])


@any_community_view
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


@any_community_view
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
        "next to nothing: f12, f13, f14, f15, f16, …; cut: limited to 1, which is "
        "your positive evidence about a"
    )
    why = ebsl.ebsl_explain(G, "me", "a", robust=True)
    assert [x.witness for x in why] == ["me"]
    assert why.why_unheard == {f"f{i}": ECHO for i in range(12)}
    *_, last, total = repr(why).splitlines()
    assert total.split() == ["total", "85.000", "0.000", "1.000", "0.000"]
    assert last.split()[:3] == ["2", "more", "14.000"] and last.endswith(ECHO)


@any_community_view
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
        assert (
            rule in texts[-1] or rule.replace("the paper's rule", "EBSL") in texts[-1]
        )
    assert all(("robust=True" in x) == caution for x in texts)
