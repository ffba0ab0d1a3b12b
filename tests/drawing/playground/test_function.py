"""What `playground` takes and refuses, and the file that it makes."""

import json
import pickle
import re
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import nx_ebsl as ebsl

from .driving import assert_shows, graph_of

MARKET = ebsl.market_network()


def start_of(page):
    """The record on which a page opens."""
    return json.loads(re.search('id="given">(.*?)</script>', page._text)[1])["start"]


def ends_of(page):
    start = start_of(page)
    return tuple(start["nodes"][start[end]][0] for end in ("observer", "target"))


def test_the_largest_file_is_under_200_kb(tmp_path):
    G = nx.gnm_random_graph(15, 40, seed=0, directed=True)
    G = graph_of((*pair, 1 / 3, 1 / 7) for pair in G.edges)
    G = nx.relabel_nodes(G, lambda number: chr(0x1F600 + number) * 100)
    ebsl.playground(G, title="😀" * 1000).save(tmp_path / "page.html")
    assert (tmp_path / "page.html").stat().st_size < 200_000


def test_it_needs_no_bokeh(tmp_path):
    code = (
        "import pickle, sys; sys.modules['bokeh'] = None; import nx_ebsl as ebsl; "
        "page = pickle.loads(pickle.dumps(ebsl.playground())); page.save(sys.argv[1]); "
        "assert '<iframe' in page._repr_html_() and isinstance(page, ebsl.Page)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "page.html"], check=True)
    assert (tmp_path / "page.html").read_text("utf-8") == ebsl.playground()._text


def test_the_ends_that_are_chosen():
    assert ends_of(ebsl.playground()) == ("1", "P")
    assert ends_of(ebsl.playground(source=3, target=6)) == ("3", "6")
    assert ends_of(ebsl.playground(MARKET)) == ("ada", "Oak Garage")
    assert ends_of(ebsl.playground(MARKET, "dev")) == ("dev", "Quick Fix")
    assert ends_of(ebsl.playground(MARKET, "dev", trust="referral")) == ("dev", "gus")


def test_positions_fill_the_picture_with_y_up():
    G = graph_of([("a", "b", 1, 0), ("b", "c", 1, 0)])
    pos = {"a": (-1, 0), "b": (0, 8), "c": (3, 2)}
    nodes = start_of(ebsl.playground(G, pos=pos))["nodes"]
    assert nodes == [["a", 0, 100], ["b", 25, 0], ["c", 100, 75]]
    with pytest.raises(nx.NetworkXError, match="'c' has no position"):
        ebsl.playground(G, pos={"a": (0, 0), "b": (1, 1)})


def test_an_undirected_graph_with_numpy_names(visit):
    G = nx.cycle_graph(np.arange(8, 12))
    nx.set_edge_attributes(G, {pair: {"p": 4, "n": 1} for pair in G.edges})
    G.add_edge(8, 8, p=9, n=0)
    page = visit(ebsl.playground(G, 8, 10))
    assert page.locator(".edge").count() == 8
    assert_shows(page, G, 8, 10, "referral")


def test_both_kinds_of_edge_on_a_pair(visit):
    G = graph_of([("a", "b", 3, 1), ("b", "c", 5, 0), ("b", "c", 0, 7, "functional")])
    G.add_edge("a", "b", p=2, n=0)
    page = visit(ebsl.playground(G, "a", "c", trust="referral"))
    assert_shows(page, G, "a", "c", "referral")
    page.select_option("#trust", "functional")
    assert_shows(page, G, "a", "c", "functional")


def test_a_log_and_a_model(visit):
    log = ebsl.random_market_log(6, ratings=80, seed=1)
    assert_shows(visit(ebsl.playground(log, 0, 3)), log, 0, 3, "referral")
    model = ebsl.TrustModel(log, half_life="90d", g="linear", c=1)
    page = visit(ebsl.playground(model, 0, 3))
    faded = ebsl.TrustModel(log, half_life="90d")
    assert_shows(page, faded, 0, 3, "referral", g="linear", c=1)


@pytest.mark.parametrize("size", [0, 1])
def test_a_graph_with_nothing_to_judge(visit, size):
    made = pickle.loads(pickle.dumps(ebsl.playground(nx.empty_graph(size, nx.DiGraph))))
    assert "<iframe" in made._repr_html_()
    assert "Add two nodes" in visit(made).inner_text("#remarks")


@pytest.mark.parametrize(
    "setting",
    [
        {"robust": True},
        {"seeds": ["ada"]},
        {"blocked": ["gus"]},
        {"relay_limit": 0.5},
        {"cutoff": 2},
        {"theta": 500, "g": "linear"},
    ],
    ids=lambda setting: next(iter(setting)),
)
def test_a_model_beyond_the_paper_is_refused(setting):
    with pytest.raises(
        ValueError, match=f"cannot use the setting {next(iter(setting))}"
    ):
        ebsl.playground(ebsl.TrustModel(MARKET, **setting))


def test_a_theta_from_another_network_is_refused():
    model = ebsl.TrustModel(MARKET, g="linear").what_if(remove_edges=[("ada", "ben")])
    with pytest.raises(ValueError, match="has theta=19"):
        ebsl.playground(model.what_if(remove_edges=[("ada", "cleo")]))


def pair_of(first, second, p=1):
    return graph_of([(first, second, p, 0)])


def all_praise(G):
    return graph_of((*pair, 1, 0) for pair in G.edges)


@pytest.mark.parametrize(
    "G, options, message",
    [
        (all_praise(nx.path_graph(16)), {}, "has 16 and 15; .* use explore"),
        (all_praise(nx.complete_graph(7, nx.DiGraph)), {}, "has 7 and 42; .* explore"),
        (pair_of((0, 1), "b"), {}, "is a tuple; use nx.relabel_nodes"),
        (pair_of(1.5, "b"), {}, "is a float"),
        (pair_of(True, "b"), {}, "is a bool"),
        (pair_of(1, "1"), {}, "the same name"),
        (pair_of("a\nb", "b"), {}, "no control characters"),
        (pair_of("a ", "b"), {}, "no spaces at its ends"),
        (pair_of("a" * 101, "b"), {}, "1 to 100 characters"),
        (pair_of("a", "b", 1e21), {}, "evidence up to 1e\\+20"),
        (MARKET, {"g": lambda opinion: opinion.b}, "your own g"),
        (MARKET, {"c": 1e-30}, "takes a c from"),
        (MARKET, {"title": "x" * 1001}, "title must have"),
        (MARKET, {"source": ebsl.COMMUNITY}, "no community"),
        (MARKET, {"source": "ada", "target": "ada"}, "choose two nodes"),
        (MARKET, {"source": "Quick Fix"}, "only a proposition"),
        (MARKET, {"target": "nobody"}, "not in the graph"),
    ],
)
def test_what_the_page_cannot_show_is_refused(G, options, message):
    with pytest.raises((ValueError, nx.NetworkXException), match=message):
        ebsl.playground(G, **options)
