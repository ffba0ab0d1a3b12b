"""What the community's view says of itself: that it hears little, or is not robust."""

import pickle
import warnings
from pathlib import Path

import pytest
from networks import chain, graph

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel

#: The seed 0 reaches one of four rated users.
ISLANDS = [(0, 1, 5, 0), (2, 3, 5, 0), (3, 4, 5, 0), (4, 2, 5, 0)]


@pytest.mark.parametrize(
    "ask",
    [
        lambda G, **x: ebsl.ebsl_community_reputation(G, **x),
        lambda G, **x: ebsl.ebsl_reputation(G, COMMUNITY, **x),
        lambda G, **x: ebsl.ebsl_reputation(G, COMMUNITY, 3, **x),
        lambda G, **x: ebsl.all_pairs_ebsl_reputation(G, [1, COMMUNITY], **x),
        lambda G, **x: ebsl.draw_trust_network(G, source=COMMUNITY, **x),
    ],
)
@pytest.mark.parametrize("robust", [False, True])
def test_a_view_without_most_rated_nodes_warns(ask, robust):
    said = "no evidence for 3 of 4 rated users, since it hears only 1 of 4 raters"
    with pytest.warns(UserWarning, match=f"{said}.*name more trusted raters"):
        ask(graph(ISLANDS), seeds=[0], robust=robust)


def test_half_is_no_cause_for_a_warning():
    G = graph([(0, 1, 5, 0), (2, 3, 5, 0)])
    assert ebsl.ebsl_community_reputation(G, [0])[3].u == 1


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"cutoff": 2}, "too far away; choose a greater cutoff="),
        ({"blocked": [0]}, "none of the trusted seeds is left"),
    ],
)
def test_the_warning_names_its_cause(settings, cause):
    with pytest.warns(UserWarning, match=cause):
        ebsl.ebsl_community_reputation(graph(chain(9, 5)), [0], **settings)


def test_a_track_record_under_the_robust_rule(data):
    votes = ebsl.read_log(data / "crowd-product-votes.csv", kind="functional")
    seeds = ebsl.ebsl_track_record(votes).raters
    said = "5,728 of 8,315 rated things, since the robust rule hears only 38 of 176"
    with pytest.warns(UserWarning, match=f"{said}.*robust=False"):
        ebsl.ebsl_community_reputation(votes, seeds, trust="functional")
    ebsl.ebsl_community_reputation(votes, seeds, trust="functional", robust=False)


ASKS = [
    lambda G, **x: ebsl.ebsl_reputation(G, COMMUNITY, "gus", **x),
    lambda G, **x: ebsl.ebsl_reputation(G, source=COMMUNITY, **x)["gus"],
    lambda G, **x: ebsl.ebsl_explain(G, COMMUNITY, "gus", **x).opinion,
    lambda G, **x: next(ebsl.all_pairs_ebsl_reputation(G, [COMMUNITY], **x))[1]["gus"],
]


@pytest.mark.parametrize("ask", ASKS)
def test_a_view_that_is_plain_because_nobody_chose_warns(ask):
    G = ebsl.market_network()
    model = TrustModel(G, seeds=["ada"])
    for ratings, settings in ((G, {"seeds": ["ada"]}), (model, {})):
        with pytest.warns(UserWarning, match="no rule was chosen.*robust=True"):
            assert ask(ratings, **settings).b == pytest.approx(0.012, abs=5e-4)
        assert ask(ratings, robust=False, **settings).b == pytest.approx(
            0.012, abs=5e-4
        )
        assert ask(ratings, robust=True, **settings).b == pytest.approx(0.024, abs=5e-4)


def test_a_model_knows_whether_its_rule_was_chosen():
    G = ebsl.market_network()
    view = ebsl.ebsl_community_reputation
    assert view(G, ["ada"])["gus"].b == pytest.approx(0.024, abs=5e-4)
    unchosen = TrustModel(G, seeds=["ada"])
    for chosen in (TrustModel(G, robust=False), unchosen.replace(robust=False)):
        view(pickle.loads(pickle.dumps(chosen.replace(c=3).what_if())))
    for model in (
        unchosen,
        pickle.loads(pickle.dumps(unchosen.replace(c=3).what_if())),
    ):
        with pytest.warns(UserWarning, match="no rule was chosen"):
            view(model)


def test_an_old_pickle_does_not_know_and_gives_no_warning():
    path = Path(__file__).parents[1] / "releases" / "ede1863" / "models.pickle"
    model = pickle.loads(path.read_bytes())["models"]["of a graph"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ebsl.ebsl_community_reputation(model)
    assert not model.robust and not caught
