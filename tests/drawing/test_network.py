"""`draw_trust_network`: its nodes, its verdicts, and the part that it shows."""

import networkx as nx
import numpy as np
import pytest
from networks import graph
from pictures import DRAW, MARKET, artists, names, one, with_gid

import nx_ebsl as ebsl
from nx_ebsl import Opinion, opinion_color
from nx_ebsl._cli import question
from nx_ebsl._cli.main import main


def color(p, n):
    return pytest.approx(opinion_color(Opinion.from_evidence(p, n)), abs=1e-4)


def test_the_bridge_network():
    G = ebsl.bridge_network()
    ax = ebsl.draw_trust_network(G, source=1)
    assert len(one(ax, "referral").get_segments()) == 8
    assert tuple(one(ax, "referral").get_colors()[-1][:3]) == color(400, 300)
    assert [tuple(x[:3]) for x in one(ax, "functional").get_colors()] == [
        color(10, 90)
    ] * 2
    assert len(one(ax, "arrowheads").get_paths()) == 9
    assert tuple(one(ax, "propositions").get_facecolors()[0][:3]) == color(
        4.16527, 37.48744
    )
    assert tuple(one(ax, "users").get_facecolors()[0][:3]) == color(400, 300)
    assert len(one(ax, "users").get_paths()[0]) != len(
        one(ax, "propositions").get_paths()[0]
    )
    pos = ebsl.trust_layout(G)
    assert one(ax, "observer").get_offsets().tolist() == [pos[1].tolist()]
    assert all(pos[u][0] < pos[v][0] for u, v in G.edges if (u, v) != (4, 5))


def test_the_part_that_matters_to_a_source():
    G = graph(
        [(0, "weak", 0.1, 0), (0, 1, 50, 0), (1, 2, 0, 50), (9, 0, 99, 0), (2, 3, 9, 0)]
    )
    for select, expected in [("strongest", "0 1 2"), ("nearest", "0 weak 1")]:
        ax = ebsl.draw_trust_network(G, source=0, k=2, select=select)
        assert [x.get_text() for x in artists(ax, "name")] == expected.split()
    with pytest.raises(ValueError, match="needs source"):
        ebsl.draw_trust_network(G, k=2)
    with pytest.raises(nx.NetworkXError, match="'weak' has no position"):
        ebsl.draw_trust_network(G, {0: (0, 0)})


def test_a_target_with_its_raters_and_the_ways_to_them():
    ax = DRAW["network"](target="Quick Fix")
    assert set(names(ax)) == {"ada", "cleo", "dev", "fay", "gus", "hal", "Quick Fix"}
    assert (
        len(one(ax, "arrowheads").get_paths()) == 8 and "belief 0.161" in ax.get_title()
    )
    assert np.array_equal(
        one(ax, "target").get_offsets(), one(ax, "propositions").get_offsets()
    )
    ax = ebsl.draw_trust_network(MARKET, target="Quick Fix", k=1)
    assert names(ax) == ["gus", "Quick Fix"] and "1 of 3 raters" in ax.get_title()
    ax = ebsl.draw_trust_network(nx.path_graph(4), source=3, target=1, evidence=1)
    assert len(one(ax, "referral").get_segments()) == 3


def test_a_network_from_a_row():
    row = ebsl.ebsl_reputation(MARKET, "ada")
    for options in ({"verdicts": row}, {"node_color": row}):
        ax = ebsl.draw_trust_network(MARKET, **options)
        fills = with_gid(ax, "users")[0].get_facecolors()[:, :3]
        assert fills == pytest.approx(
            np.array([ebsl.opinion_color(x) for x in row.values()])
        )
    colors = dict(zip(MARKET, row.colors(MARKET), strict=True))
    assert (colors["gus"], colors["Quick Fix"]) == (
        ebsl.opinion_color(row["gus"]),
        (1, 1, 1),
    )


def test_a_sign_and_a_number_say_it_without_colour():
    ax, pos = DRAW["network"](show_verdicts=True), ebsl.trust_layout(MARKET)
    assert [tuple(x.xy) for x in artists(ax, "distrusted")] == [
        tuple(pos[x]) for x in ("gus", "hal", "Quick Fix")
    ]
    assert "0.90" in names(ax)  # ben, with (18 + 1) / (18 + 1 + 2)


def test_the_commands_picture_has_the_top_of_its_table(tmp_path, monkeypatch, capsys):
    drawn = []

    def draw(*args, **options):
        ax = ebsl.draw_trust_network(*args, **options)
        drawn.extend(word for name in names(ax) for word in name.split())
        return ax

    monkeypatch.setattr(question, "draw_trust_network", draw)
    ebsl.write_evidence(
        ebsl.random_trust_network(200, seed=1), path := tmp_path / "x.csv"
    )
    main(
        [str(path), "--source", "0", "--functional", "--plot", str(tmp_path / "x.png")]
    )
    best = [line.split()[1] for line in capsys.readouterr().out.splitlines()[1:9]]
    assert len(best) == 8 and set(best) <= set(drawn)
