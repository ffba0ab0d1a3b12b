"""The page is a second implementation. These tests hold it to the first."""

import random
import re
from collections import Counter
from itertools import permutations

import networkx as nx
import pytest
from networks import OSCILLATOR, RULES, TWO_CAMPS, chain, mutual

import nx_ebsl as ebsl

from .driving import (
    assert_same_opinion,
    assert_shows,
    edge,
    follow,
    fragment_of,
    graph_of,
    in_python,
    names,
    node,
    record_of,
    shown,
)

#: Numbers that sort otherwise as text, and texts that sort otherwise in UTF-16.
NUMBERS = [-3, 0, 1, 2, 3, 9, 10, 11, 20, 21, 99, 100, 101, 2**53, 2**53 + 1]
TEXTS = ["a", "B", "ab", "b", "Z", "é", "12", "8", "007", "😀", "\uff5e", "x y", "z"]
TEXTS += ["__proto__", "Ω"]


def random_evidence(rng, style):
    if style == "equal":  # every two paths of one length tie
        return 4, 1
    if style == "few":  # paths tie that have the same edges in another order
        return rng.choice([(2, 0), (6, 0), (3, 1), (7, 3)])
    if style == "hostile":
        return rng.choice([(0, 1000), (1000, 0), (10, 0), (1, 0), (0, 5), (0, 0)])
    return 10 ** rng.uniform(-3, 6), rng.choice([0, 10 ** rng.uniform(-3, 4)])


def random_case(seed):
    """A network with loops, ties and distrust, and a question about it."""
    rng = random.Random(seed)
    nodes = rng.sample(
        rng.choice([NUMBERS, TEXTS, NUMBERS + TEXTS]), rng.randint(4, 15)
    )
    source, target = rng.sample(nodes, 2)
    style = rng.choice(["equal", "few", "hostile", "wide"])
    trust = rng.choice(["referral", "functional"])

    pairs = list(permutations(nodes, 2))
    # The observer's own edge to the target would hide what the others do.
    pairs.remove((source, target))
    count = min(rng.randint(len(nodes), 34), len(pairs))
    kinds = {(*pair, "referral") for pair in rng.sample(pairs, count)}
    others = [name for name in nodes if name not in (source, target)]
    kinds |= {(source, name, "referral") for name in rng.sample(others, 2)}
    kinds |= {(name, target, trust) for name in rng.sample(others, 2)}
    kinds |= {(*pair, "functional") for pair in rng.sample(pairs, 2)}

    G = nx.MultiDiGraph()
    G.add_nodes_from(nodes)
    for tail, head, kind in sorted(kinds, key=repr):
        p, n = random_evidence(rng, style)
        G.add_edge(tail, head, p=p, n=n, kind=kind)
    settings = {"trust": trust, "g": rng.choice(RULES), "c": rng.choice([2, 2, 0.5, 7])}
    return G, source, target, settings, style


def assert_agrees(page, G, source, target, settings, where=None):
    """Open a network by its link. Return the edges that both sides drop."""
    follow(page, fragment_of(record_of(G, source, target, **settings)))
    figures = shown(page)
    assert not figures["notice"], where
    for method, opinion in in_python(G, source, target, **settings).items():
        assert_same_opinion(figures[method], opinion, (where, method))
    pruning = ebsl.sl_pruning(
        G, source, target, trust=settings["trust"], c=settings.get("c", 2)
    )
    edges = list(G.edges())
    dropped = [edges[index] for index in figures["dropped"]]
    assert Counter(dropped) == Counter(pruning.dropped), where
    return dropped


def test_300_random_networks(page):
    seen = Counter()
    for seed in range(300):
        G, source, target, settings, style = random_case(seed)
        dropped = assert_agrees(page, G, source, target, settings, seed)
        seen["loops"] += not nx.is_directed_acyclic_graph(G)
        seen["dropped"] += bool(dropped)
        seen["ties"] += bool(dropped) and style in ("equal", "few")
        seen["distrust"] += style == "hostile"
    assert min(seen.values()) >= 60, seen


#: Each with the belief in some nodes under g = belief, as far as it is known.
HARD = {
    "two camps": (TWO_CAMPS, {1: 0.95906, 2: 0.95910, 3: 0.00209, 4: 0.00022}),
    "oscillator": (OSCILLATOR, {1: 0.83071, 2: 0.16529, 3: 0.04731, 4: 0.24196}),
    "sleeping ring": (chain(13, 0.01) + mutual(13, 14, 1000), {14: 0.998}),
    "ring below the floats": (
        chain(13, 1e-30) + mutual(13, 14, 1000),
        {14: 0.998},
    ),
    "unreachable ring": ([(0, 1, 5, 0), *mutual(2, 3, 1000)], {2: 0, 3: 0}),
    "slow ring": ([(0, 1, 1e-6, 0), *mutual(1, 2, 2)], {2: 0.0005}),
    "slow ring behind two camps": (
        [*TWO_CAMPS, (2, 5, 1e-6, 0), *mutual(5, 6, 2)],
        {2: 0.95910, 6: 0.00049},
    ),
    "deep chain": (chain(14, 100), {14: 0.98}),
    "byte counts": ([(0, 1, 1e18, 3), (1, 2, 1e18, 1e17), (2, 1, 5, 0)], {2: 1 / 1.1}),
}


@pytest.mark.parametrize("name", HARD)
def test_hard_networks(page, name):
    rows, beliefs = HARD[name]
    G = graph_of(rows)
    for target, belief in beliefs.items():
        assert_agrees(page, G, 0, target, {"trust": "referral"})
        assert shown(page)["ebsl"]["b"] == pytest.approx(belief, abs=1e-5)
    for g in RULES[1:]:
        assert_agrees(page, G, 0, target, {"trust": "referral", "g": g}, g)


def test_a_ring_that_plain_steps_would_need_millions_for(page):
    # The fixed point of w = (e + 2w') / (e + 2w' + 2) is close to sqrt(e) / 2.
    G = graph_of([(0, 1, 1e-10, 0), *mutual(1, 2, 2)])
    follow(page, fragment_of(record_of(G, 0, 2)))
    assert shown(page)["ebsl"]["b"] == pytest.approx(5e-6, rel=1e-4)


@pytest.mark.parametrize(
    "example, ebsl_evidence, classic_evidence, flow_evidence",
    [
        ("0", (4.16527, 37.48744), (0.03158, 0.28423), (0.06469, 0.58225)),
        ("1", (4.16527, 374.87442), (0.00354, 0.31878), (0.00728, 0.65496)),
        ("2", (9998.0002, 0), (1999.16016, 0), (2763.70289, 0)),
    ],
)
def test_the_papers_figures(
    page, example, ebsl_evidence, classic_evidence, flow_evidence
):
    page.select_option("#examples", example)
    figures = shown(page)
    expected = {
        "ebsl": ebsl_evidence,
        "classic": classic_evidence,
        "flow": flow_evidence,
    }
    for method, evidence in expected.items():
        found = figures[method]["p"], figures[method]["n"]
        assert found == pytest.approx(evidence, abs=1e-5)
    assert "drops 4→5" in page.inner_text("#why-dropped").replace("\u2060", "")


def test_ties_go_by_numbers_and_not_by_their_spelling(visit):
    rows = [("s", 9), ("s", 10), (9, 10), (10, 9), (9, "t"), (10, "t"), ("s", 8)]
    rows += [(8, 9), (8, 10)]
    G = graph_of((*pair, 4, 1) for pair in rows)
    spelled = nx.relabel_nodes(G, str)
    found = []
    for graph in (G, spelled):
        page = visit(ebsl.playground(graph, "s", "t"))
        labels = page.locator(".edge.dropped title").all_text_contents()
        found.append({label.split(",")[0] for label in labels})
        dropped = ebsl.sl_pruning(graph, "s", "t").dropped
        assert found[-1] == {f"{tail} → {head}" for tail, head in dropped}
    assert found[0] != found[1]


def test_the_rounds_are_those_of_the_iteration(page):
    G = graph_of(OSCILLATOR)
    follow(page, fragment_of(record_of(G, 0, 1)))
    for number, row in zip(range(1, 9), ebsl.ebsl_iterations(G, 0), strict=False):
        page.click("#round-on")
        assert page.inner_text("#round-name") == f"Round {number} of 50"
        assert_same_opinion(shown(page)["ebsl"], row[1])
    assert "taking 1/2 of each step" in page.inner_text("#remarks")


def test_evidence_spreads_by_one_edge_in_a_round(page):
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.locator("#round").fill("1")
    assert page.locator(".edge:not(.silent)").count() == 1
    page.click("#play")
    assert page.inner_text("#round-name") == "Round 2 of 7"
    assert page.locator(".edge:not(.silent)").count() == 2
    assert shown(page)["ebsl"]["u"] == 1
    page.clock.run_for(20_000)
    assert page.inner_text("#round-name") == "All rounds"
    assert page.inner_text("#play") == "Watch it spread"
    assert_shows(page, ebsl.bridge_network(), 1, "P")


def channels(css):
    return [int(value) / 255 for value in re.findall(r"\d+", css)]


def test_the_shades_are_those_of_our_pictures(page):
    page.select_option("#examples", label="A market")
    G = ebsl.market_network()
    verdicts = {
        **ebsl.ebsl_reputation(G, "ada"),
        **ebsl.ebsl_functional_trust(G, "ada"),
    }
    for name in names(page)[1:]:
        color = ebsl.opinion_color(verdicts[name])[:3]
        fill = node(page, name).get_attribute("fill")
        assert channels(fill) == pytest.approx(color, abs=0.5 / 255)
    for tail, head, data in G.edges(data=True):
        color = ebsl.opinion_color(ebsl.Opinion.from_evidence(data["p"], data["n"]))[:3]
        line = page.locator(f".edge[aria-label^='{tail} → {head},']")
        assert channels(line.get_attribute("color")) == pytest.approx(
            color, abs=0.5 / 255
        )


def badge(page, tail, head):
    return "".join(
        edge(page, tail, head).locator(".piece-repeated").all_text_contents()
    )


def test_an_edge_is_counted_once_for_each_path_that_follows_it(page):
    G = ebsl.bridge_network()
    for tail, head in G.edges - {(7, "P")}:
        count = len(list(nx.all_simple_paths(G, head, "P")))
        assert badge(page, tail, head) == (f"{count}×" if count > 1 else "")
    page.uncheck("#mark-repeated")
    assert badge(page, 1, 2) == ""
    page.select_option("#examples", label="The paper's loop")
    assert [badge(page, 1, 2), badge(page, 3, "P")] == ["∞", ""]


def test_with_no_marked_edge_both_older_methods_agree(page):
    # Paths that part at the observer, and do not meet before the target.
    G = graph_of([(0, 1, 5, 1), (0, 2, 3, 0), (1, 3, 8, 2), (2, 3, 1, 6)])
    follow(page, fragment_of(record_of(G, 0, 3)))
    assert page.locator(".piece-repeated, .piece-dropped").count() == 0
    figures = shown(page)
    assert figures["flow"] == pytest.approx(figures["classic"])
