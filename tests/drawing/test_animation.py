"""`animate_trust_network`: evidence as it spreads."""

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from networks import graph
from pictures import with_gid
from PIL import Image

import nx_ebsl as ebsl


def test_evidence_spreads_one_edge_a_frame_and_nothing_moves(tmp_path):
    G = nx.DiGraph([(0, 1, {"p": 6}), (1, 2, {"p": 8})])
    G.add_edge(2, "P", n=8, kind="functional")
    movie = ebsl.animate_trust_network(G, source=0, ax=(ax := plt.gca()))
    frames, places = [], set()

    def note(*_):
        dots = with_gid(ax, "users") + with_gid(ax, "propositions")
        colors = np.concatenate([x.get_facecolors() for x in dots])
        frames.append([not np.allclose(x[:3], 0.76) for x in colors])
        places.add(ax.transData.transform(dots[0].get_offsets()).round(3).tobytes())

    movie.save(tmp_path / "spread.gif", dpi=40, progress_callback=note)
    assert [sum(x) for x in frames] == [0, 1, 2, 3] and len(places) == 1
    with Image.open(tmp_path / "spread.gif") as image:
        assert image.n_frames == 4
    assert "<img" in movie._repr_html_()


@pytest.mark.filterwarnings("ignore:Animation was deleted")
def test_an_animation_keeps_the_users_title(tmp_path):
    G, ax, seen = graph([(0, 1, 5, 0)]), plt.gca(), set()
    movie = ebsl.animate_trust_network(G, source=0, ax=ax)
    ax.set_title("Mine")

    def note(*_):
        seen.add((ax.get_title(), len(ax.get_children())))

    movie.save(tmp_path / "x.gif", dpi=20, progress_callback=note)
    assert [title for title, _ in seen] == ["Mine"]


def test_an_animation_keeps_what_the_user_drew(tmp_path):
    ax = plt.gca()
    mine = [ax.text(0, 0, "before"), ax.scatter([9], [9], label="mine")]
    movie = ebsl.animate_trust_network(graph([(0, 1, 5, 0)]), source=0, ax=ax)
    mine += [ax.text(0, 0, "after"), ax.inset_axes((0, 0, 0.2, 0.2)), ax.legend()]
    counts = set()

    def note(*_):
        ids = [x.get_gid() for x in ax.get_children() if x.get_gid()]
        assert len(ids) == len(set(ids))
        counts.add(len(with_gid(ax, "users")))

    movie.save(tmp_path / "x.gif", dpi=20, progress_callback=note)
    assert set(mine) <= set(ax.get_children()) and counts == {1}
    assert ax.get_xlim()[1] > 9
