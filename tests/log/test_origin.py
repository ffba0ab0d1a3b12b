"""Where a step throws away what a later setting needs, the later setting says so."""

import copy
import io
import pickle

import networkx as nx
import pytest

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog, TrustModel
from nx_ebsl._cli.main import main
from nx_ebsl.log import _convert
from nx_ebsl.log._log import state_of

REPEATED = [("ann", "bo", 8), ("ann", "bo", -2)]
SUMMED = "summed the repeated ratings.*latest=True.*read_log"


def evidence(ratings, **settings):
    opinion = ebsl.ebsl_reputation(ratings, "ann", "bo", **settings)
    return pytest.approx((opinion.p, opinion.n))


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def through(write, read):
    def route(G):
        write(G, file := io.BytesIO())
        return read(io.BytesIO(file.getvalue()))

    return route


def extended(G):
    log = EvidenceLog([("cy", "di", 1)])
    log.extend(G)
    return log


def log_of_topics(*rows):
    keys = ("source", "target", "rating", "topic", "time")
    return EvidenceLog([dict(zip(keys, row, strict=False)) for row in rows])


MAKERS = {
    "from_ratings": ebsl.from_ratings,
    "to_networkx": lambda rows: EvidenceLog(rows).to_networkx(),
    "read_evidence": lambda rows: ebsl.read_evidence(
        io.StringIO("".join(f"{u},{v},{x}\n" for u, v, x in rows))
    ),
}
ROUTES = {
    "itself": lambda G: G,
    "copy": lambda G: G.copy(),
    "deepcopy": copy.deepcopy,
    "multigraph": nx.MultiDiGraph,
    "pickle": pickled,
    "model": TrustModel,
    "pickled model": lambda G: pickled(TrustModel(G)),
    "log": EvidenceLog,
    "pickled log": lambda G: pickled(EvidenceLog(G)),
    "log and back": lambda G: EvidenceLog(G).to_networkx(),
    "extend": extended,
    "GML": through(nx.write_gml, nx.read_gml),
    "GraphML": through(nx.write_graphml, nx.read_graphml),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("maker", MAKERS)
def test_latest_says_that_a_graph_has_summed(maker, route):
    summed = ROUTES[route](MAKERS[maker](REPEATED))
    assert evidence(summed) == (8, 2)
    with pytest.warns(UserWarning, match=SUMMED):
        evidence(summed, latest=True)

    single = ROUTES[route](MAKERS[maker]([("ann", "bo", 8), ("bo", "ann", -2)]))
    assert evidence(single, latest=True) == (8, 0)


def test_the_advice_on_sums_works():
    assert evidence(EvidenceLog(REPEATED), latest=True) == (0, 2)


def test_other_ways_to_ask_for_the_latest_of_sums():
    G = ebsl.from_ratings(REPEATED)
    with pytest.warns(UserWarning, match=SUMMED):
        EvidenceLog(G).latest()
    with pytest.warns(UserWarning, match=SUMMED):  # evidence= reads a log's totals
        evidence(EvidenceLog(REPEATED), evidence=("n", "p"), latest=True)


def test_sums_that_were_given_times():
    G = ebsl.from_ratings(REPEATED)
    with pytest.raises(ValueError, match="has dropped its times; read_log"):
        evidence(G, until=5)
    nx.set_edge_attributes(G, 1, "time")
    for settings in ({"until": 5}, {"half_life": 5}):
        with pytest.warns(UserWarning, match="take each sum for one rating"):
            evidence(G, **settings)
    with pytest.warns(UserWarning, match=SUMMED):
        ebsl.ebsl_history(G, "ann", "bo", times=1, latest=True)


def test_a_graph_has_no_note_where_nothing_is_lost():
    loops = [("ann", "bo", 8), ("bo", "bo", -1), ("bo", "bo", 2)]
    two_kinds = [("ann", "bo", 8, 0, "referral"), ("ann", "bo", 0, 2, "functional")]
    assert ebsl.from_ratings(loops).graph == {}
    assert ebsl.from_ratings(two_kinds).graph == {}
    assert EvidenceLog(REPEATED).latest().to_networkx().graph == {}


def test_a_graph_with_notes_has_plain_edges_and_can_be_written():
    G = ebsl.from_ratings([("ann", "bo", 5), ("ann", "bo", 2)], scale=(1, 5))
    expected = {"p": 1.25, "n": 0.75, "kind": "referral"}
    assert G.edges["ann", "bo"] == expected
    for name in ("gml", "graphml", "gexf"):
        route = through(getattr(nx, f"write_{name}"), getattr(nx, f"read_{name}"))
        assert route(G).edges["ann", "bo"].items() >= expected.items()


@pytest.mark.parametrize("graph", [nx.MultiDiGraph, nx.MultiGraph, None])
def test_the_totals_of_a_model_know_whether_they_are_sums(graph):
    def totals(rows):
        log = state_of(EvidenceLog(rows))
        if graph is None:
            return _convert.of_totals(log.network, log).to_networkx()
        G = graph((u, v, {"p": max(x, 0), "n": max(-x, 0)}) for u, v, x in rows)
        network = _convert.of_graph(G, None, "kind").network
        return _convert.of_totals(network, G).to_networkx()

    with pytest.warns(UserWarning, match=SUMMED):
        evidence(totals(REPEATED), latest=True)
    assert evidence(totals([("ann", "bo", 8), ("bo", "bo", -1)]), latest=True) == (8, 0)


def test_a_graph_may_lose_the_order_of_topics():
    rows = [("ann", "bo", 8, "food"), ("ann", "bo", -2, "cars")]
    assert evidence(log_of_topics(*rows).to_networkx(), latest=True) == (0, 2)

    # Now cars is the first topic, so its edge comes first.
    G = log_of_topics(("cy", "di", 1, "cars"), *rows).to_networkx()
    with pytest.warns(UserWarning, match="lost the order"):
        evidence(G, latest=True)
    assert evidence(G, latest=True, topic="food") == (8, 0)

    G = log_of_topics((*rows[0], 2), (*rows[1], 1)).to_networkx()
    with pytest.warns(UserWarning, match="lost the order"):
        evidence(G, latest=True)


@pytest.mark.parametrize("route", [pickled, EvidenceLog.to_networkx, extended])
def test_a_topic_says_that_latest_has_dropped_its_rating(route):
    log = log_of_topics(("ann", "bo", 8, "cars"), ("ann", "bo", -2, "food"))
    log.add("bo", "cy", 1, topic="cars")
    assert evidence(log, topic="cars", latest=True) == (8, 0)
    with pytest.warns(UserWarning, match="even by a rating on another topic"):
        evidence(route(log.latest()), topic="cars")


def test_a_later_time_says_that_at_has_dropped_ratings():
    log = EvidenceLog([("ann", "bo", 8, "2024-01-01"), ("ann", "bo", -2, "2024-03-01")])
    past = pickled(log.at("2024-02-01"))
    for ask in (
        lambda: evidence(past, until="2024-03-01"),
        lambda: past.at("2024-06-01"),
        lambda: ebsl.ebsl_history(past, "ann", "bo", times=["2024-06-01"]),
    ):
        with pytest.warns(UserWarning, match="dropped the ratings from 2024-03-01"):
            ask()
    assert evidence(past, until="2024-02-29") == (8, 0)
    assert evidence(log.at("2024-04-01"), until="2024-06-01") == (8, 2)
    past.add("ann", "bo", n=3, time="2024-04-01")
    assert evidence(past, until="2024-06-01") == (8, 3)


# Stars

STARS = "stars on a scale.*give half_life one value"
TWO_HALF_LIVES = ("180d", "2y")
REVIEW = [("ann", "bo", 3, "2023-01-01"), ("cy", "di", 5, "2024-01-01")]


def star_graph():
    G = ebsl.from_ratings([("ann", "bo", 5), ("ann", "cy", 1)], scale=(1, 5))
    nx.set_edge_attributes(G, "2024-01-01", "time")
    return G


def stars_after_points():
    log = EvidenceLog([("cy", "ann", -4, "2022-01-01")])
    log.extend(REVIEW, scale=(1, 5))
    return log


def stars_from_our_file():
    ebsl.write_evidence(EvidenceLog(REVIEW, scale=(1, 5)), file := io.StringIO())
    return ebsl.read_log(io.StringIO(file.getvalue()))


def stars_added():
    log = EvidenceLog()
    log.add("ann", "bo", 0.75, 0.25, time="2024-01-01")
    return log


def stars_from_an_old_pickle():
    stored = stars_after_points().__getstate__()
    del stored["has_stars"]
    log = EvidenceLog()
    log.__setstate__(stored)
    return log


@pytest.mark.parametrize(
    "make",
    [
        lambda: EvidenceLog(REVIEW, scale=(1, 5)),
        lambda: EvidenceLog(REVIEW, scale=(5, 1)),
        lambda: pickled(EvidenceLog(REVIEW, scale=(1, 5))),
        lambda: EvidenceLog(REVIEW, scale=(1, 5)).at("2023-06-01").latest(),
        lambda: TrustModel(EvidenceLog(REVIEW, scale=(1, 5))),
        star_graph,
        stars_after_points,
        stars_from_our_file,
        stars_added,
        stars_from_an_old_pickle,
    ],
)
def test_two_half_lives_meet_stars(make):
    ratings = make()
    for half_life in (TWO_HALF_LIVES, ["180d", None]):
        with pytest.warns(UserWarning, match=STARS):
            evidence(ratings, half_life=half_life)
    with pytest.warns(UserWarning, match=STARS):
        ebsl.ebsl_history(ratings, "ann", "bo", times=2, half_life=TWO_HALF_LIVES)
    assert (
        evidence(ratings, half_life=("7d", "1w"))
        == evidence(ratings, half_life="7d").expected
    )


def test_one_half_life_keeps_three_stars_in_the_middle():
    log = EvidenceLog(REVIEW, scale=(1, 5))
    assert evidence(log, half_life="365d") == (0.25, 0.25)
    with pytest.warns(UserWarning, match=STARS):
        log.at(half_life=TWO_HALF_LIVES)


def test_a_backtest_warns_of_stars_but_not_of_counts():
    days = [f"2024-01-{day:02}" for day in range(1, 21)]
    stars = [("ann", "bc"[i % 2], (4, 2)[i % 2], day) for i, day in enumerate(days)]
    log = EvidenceLog(stars, scale=(1, 5))
    with pytest.warns(UserWarning, match=STARS):
        ebsl.backtest(log, "sum, aged", half_life=TWO_HALF_LIVES)
    with pytest.warns(UserWarning, match=STARS):
        ebsl.backtest(log, {"mine": {"half_life": TWO_HALF_LIVES}})

    counts = [
        {"source": u, "target": v, "p": x, "n": 6 - x, "time": day}
        for u, v, x, day in stars
    ]
    result = ebsl.backtest(EvidenceLog(counts), "sum, aged", half_life=TWO_HALF_LIVES)
    assert result["sum, aged"]["auc"] == 1


def test_the_command_warns_of_stars_once(tmp_path, capsys):
    path = tmp_path / "stars.csv"
    path.write_text("from,to,stars,time\nann,bo,3,2023-01-01\nann,bo,4,2024-01-01")
    flags = "--scale 1 5 --source ann --target bo --history --half-life 180d,2y"
    assert main([str(path), *flags.split()]) == 0
    assert capsys.readouterr().err.count("give --half-life one value") == 1
