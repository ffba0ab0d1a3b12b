"""`draw_evidence_matrix`: evidence in shades of grey."""

import networkx as nx
import numpy as np
from networks import graph

import nx_ebsl as ebsl


def test_matrices_can_share_a_logarithmic_scale():
    G = graph([(0, 1, 6, 0), (1, 2, 8, 4)])
    direct = ebsl.draw_evidence_matrix(G, vmax=99).images[0]
    final = ebsl.draw_evidence_matrix(
        ebsl.ebsl_reputation(G), amount="total", vmax=99
    ).images[0]
    assert direct.get_array().tolist() == [[0, 6, 0], [0, 0, 8], [0, 0, 0]]
    assert final.get_array().tolist() == [[0, 6, 9], [0, 0, 12], [0, 0, 0]]
    for image in (direct, final):
        assert np.allclose(
            image.to_rgba(np.array([0, 9, 99]))[:, 0], [1, 0.5, 0], atol=0.01
        )
        assert "evidence" in image.colorbar.ax.get_ylabel()


def test_a_large_matrix_loses_no_entry():
    G = nx.empty_graph(1000, nx.DiGraph)
    G.add_edge(501, 999, p=7)
    for what in (G, ebsl.ebsl_reputation(G)):
        cells = ebsl.draw_evidence_matrix(what).images[0].get_array()
        assert (cells.shape, cells[200, 399], cells.sum()) == ((400, 400), 7, 7)


def test_the_colour_bar_follows_the_font_size():
    ax = ebsl.draw_evidence_matrix(ebsl.bridge_network(), font_size=20)
    axis = ax.images[0].colorbar.ax.yaxis
    assert {x.get_fontsize() for x in (axis.label, *axis.get_ticklabels())} == {20}
