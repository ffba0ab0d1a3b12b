"""The option `highlight`."""

import networkx as nx
import numpy as np
import pytest
from pictures import MARKET, POS, artists, key, market, one

import nx_ebsl as ebsl


def highlights(ax):
    def nearest(xy):
        return min(POS, key=lambda node: np.hypot(*(POS[node] - xy)))

    rings, bands = artists(ax, "highlighted nodes"), artists(ax, "highlighted edges")
    lines = [line for x in bands for line in x.get_segments()]
    nodes = {nearest(xy) for x in rings for xy in x.get_offsets()}
    return nodes, {(nearest(x[0]), nearest(x[-1])) for x in lines}


@pytest.mark.parametrize(
    ("given", "nodes", "edges"),
    [
        (["ada", "cleo", "fay"], "ada cleo fay", {("ada", "cleo"), ("cleo", "fay")}),
        ({"ada", "cleo"}, "ada cleo", set()),
        ("gus", "gus", set()),
        (("fay", "cleo"), "cleo fay", {("fay", "cleo")}),
        ([("ada", "ben"), "hal"], "ada ben hal", {("ada", "ben")}),
        (
            [["ada", "ben"], ["dev", "gus"]],
            "ada ben dev gus",
            {("ada", "ben"), ("dev", "gus")},
        ),
        ([], "", set()),
    ],
)
def test_highlight(given, nodes, edges):
    ax = market(highlight=given)
    assert highlights(ax) == (set(nodes.split()), edges)
    assert ("highlighted" in key(ax)) == bool(nodes)


@pytest.mark.parametrize("source", ["ada", ebsl.COMMUNITY])
def test_the_path_of_an_explanation_is_highlighted(source):
    why = ebsl.ebsl_explain(MARKET, source, "Quick Fix", seeds=["ada"], robust=False)
    path = next(x.path for x in why if x.witness == "fay")
    options = {
        "source": source,
        "target": "Quick Fix",
        "seeds": ["ada"],
        "robust": False,
    }
    ax = market(highlight=[*path, "Quick Fix"], **options)
    assert highlights(ax)[1] == {("ada", "cleo"), ("cleo", "fay"), ("fay", "Quick Fix")}


def test_an_explanation_and_its_parts_stand_for_their_paths():
    why = ebsl.ebsl_explain(MARKET, "ada", "Hill Motors")
    chain = {("ada", "cleo"), ("cleo", "fay")}
    assert highlights(market(highlight=why[0]))[1] == chain
    assert highlights(market(highlight=why))[1] == chain | {("fay", "Hill Motors")}


def test_a_highlighted_node_of_a_crowd_is_named_and_may_be_a_tuple():
    G = nx.grid_2d_graph(15, 15)
    ax = ebsl.draw_trust_network(G, evidence=1, highlight=[(9, 9), (9, 8)])
    assert {"(9, 9)", "(9, 8)"} <= {x.get_text() for x in artists(ax, "name")}
    assert len(one(ax, "highlighted edges").get_segments()) == 1


@pytest.mark.parametrize("given", ["nobody", [("ada", "hal")], ["ada", "eli"], 7])
def test_what_is_not_drawn_cannot_be_highlighted(given):
    with pytest.raises(nx.NetworkXError, match="no node or edge of the picture"):
        market(highlight=given, target="Quick Fix")
