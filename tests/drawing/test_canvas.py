"""What all pictures share: their axes, odd or empty input, and late imports."""

import subprocess
import sys

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import ODD, artists

import nx_ebsl as ebsl

DRAW = {
    "network": lambda G, s, t, **kw: ebsl.draw_trust_network(G, source=s, **kw),
    "canonical": ebsl.draw_canonical_form,
    "triangle": lambda G, s, t, **kw: ebsl.draw_opinion_triangle(
        ebsl.ebsl_reputation(G, s), **kw
    ),
    "matrix": lambda G, s, t, **kw: ebsl.draw_evidence_matrix(G, **kw),
    "convergence": lambda G, s, t, **kw: ebsl.draw_convergence(
        G, s, g={f"_{s}": "belief"}, **kw
    ),
    "explanation": ebsl.draw_explanation,
}


@pytest.mark.parametrize("name", DRAW)
def test_habits_and_names_as_typed(name):
    G, before = (
        graph([(ODD[0], ODD[1], 3, 1), (ODD[1], ODD[2], 3, 1)]),
        dict(mpl.rcParams),
    )
    _, (ax, other) = plt.subplots(1, 2)
    assert DRAW[name](G, ODD[0], ODD[2], ax=ax) is ax
    ax.figure.canvas.draw()
    texts = [
        x for x in ax.findobj(mpl.text.Text) if any(odd in x.get_text() for odd in ODD)
    ]
    assert texts and not any(x.get_parse_math() for x in texts)
    assert (dict(mpl.rcParams), other.has_data(), len(plt.get_fignums())) == (
        before,
        False,
        1,
    )


@pytest.mark.parametrize("name", DRAW)
def test_a_single_node(name):
    ax = DRAW[name](nx.empty_graph(1, nx.DiGraph), 0, 0)
    ax.figure.canvas.draw()
    assert np.isfinite(ax.viewLim).all()


def test_nothing_to_draw():
    G = nx.DiGraph()
    for ax in (
        ebsl.draw_trust_network(G),
        ebsl.draw_evidence_matrix(G),
        ebsl.draw_opinion_triangle([]),
    ):
        assert artists(ax, "name") == []


def test_importing_does_not_load_the_optional_or_slow():
    heavy = {"matplotlib", "pandas", "dask", "bokeh", "narwhals"}
    code = f"import sys, nx_ebsl; print({heavy} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True).strip()
        == "set()"
    )
