"""Seeds, and the community's view."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from marks import any_community_view
from networks import close, graph
from robust_cases import SOLVERS

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY

BUYERS = [(f"b{i}", "good", 1, 0) for i in range(30)] + [
    (f"b{i}", "bad", *((1, 0) if i % 10 == 0 else (0, 1))) for i in range(10, 40)
]


@any_community_view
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


@any_community_view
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
