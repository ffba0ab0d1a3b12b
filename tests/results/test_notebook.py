"""Results in a notebook, and as colours for NetworkX."""

import re
import warnings

import networkx as nx

import nx_ebsl as ebsl


def test_a_row_is_not_taken_for_its_ids_in_silence():
    G = ebsl.from_ratings([(0, 1, -5), (0, 2, 5)])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        nx.draw(G, node_color=ebsl.ebsl_reputation(G, 0))
    assert any("row.colors(G)" in str(x.message) for x in caught)


def test_tables_for_a_notebook_are_cut_and_keep_names_as_text():
    G = ebsl.from_ratings([("<b>$x$", i, -1) for i in range(30)])
    matrix = ebsl.ebsl_reputation(G)
    for page, bars in (
        (matrix._repr_html_(), 200),
        (matrix["<b>$x$"]._repr_html_(), 20),
    ):
        assert "<b>" not in page and "$x$" not in page and "of 31" in page
        assert len(re.findall('role="img"', page)) == bars
    assert "flex:0.3333" in page
