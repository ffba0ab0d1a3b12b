"""The range in which all solutions of the equations lie."""

import copy
import json
import math
import pickle
import random
from itertools import combinations, pairwise

import networkx as nx
import pytest
from networks import OSCILLATOR, RULES, TWO_CAMPS, chain, graph, mutual

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, TrustModel, ebsl_solution_range

SOLVERS = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}
USERS = range(7)
THINGS = ["x", "y"]


def test_two_camps_leave_the_range_open():
    result = ebsl_solution_range(graph(TWO_CAMPS), 0)
    lowest, highest = result
    assert isinstance(lowest, ebsl.OpinionMap) and highest is result.highest
    assert (lowest[1].b, highest[1].b) == pytest.approx((0.00263, 0.95906), abs=1e-5)
    assert result.complete and sorted(result.open_nodes) == [1, 2, 3, 4]
    assert "open for 4 of 5 nodes" in str(result)


def test_an_unreachable_ring_closes_at_once():
    result = ebsl_solution_range(graph([(0, 1, 5, 0), *mutual(2, 3, 1000)]), 0)
    for row in result:
        assert (row[1].p, row[2].u, row[3].u, row.iterations) == (5, 1, 1, 1)
    assert result.open_nodes == [] and "is closed" in str(result)


@pytest.mark.parametrize(
    ("edges", "node", "belief"),
    [
        ([*chain(60, 1), *mutual(60, 61, 1000)], 61, 0.998),
        ([(0, 1, 1e-6, 0), *mutual(1, 2, 2)], 2, 0.0005),
        (chain(2000, 100), 2000, 0.98),
    ],
    ids=["sleeping ring", "slow ring", "deep chain"],
)
def test_it_closes_where_a_plain_solver_stops_too_soon(edges, node, belief):
    result = ebsl_solution_range(graph(edges), 0)
    assert [row[node].b for row in result] == pytest.approx([belief] * 2, rel=1e-3)
    assert result.open_nodes == []


def test_it_settles_where_the_iteration_oscillates():
    result = ebsl_solution_range(graph(OSCILLATOR), 0)
    assert result.complete and result.open_nodes
    for node, belief in {1: 0.83071, 2: 0.16529, 3: 0.04731, 4: 0.24196}.items():
        assert result.lowest[node].b < belief < result.highest[node].b


def test_to_stop_early_only_leaves_it_wider():
    G = graph([(0, 1, 1, 0), *mutual(1, 2, 3, 1), (2, 3, 4, 4)])
    answer = ebsl.ebsl_reputation(G, 0).expectation()
    ranges = [ebsl_solution_range(G, 0, max_iter=steps) for steps in (1, 2, 5, 9)]
    lows = [result.lowest.expectation() for result in ranges]
    highs = [result.highest.expectation() for result in ranges]
    rising = [*lows, answer, *reversed(highs)]
    assert all((a <= b).all() for a, b in pairwise(rising))
    assert not ranges[2].complete and "narrowing after 5 steps" in str(ranges[2])


@pytest.mark.parametrize("settings", [{"blocked": [1]}, {"seeds": {1: -1}}])
def test_praise_does_not_reach_through_a_blocked_node_or_a_cheat(settings):
    G = graph([(0, 1, 50, 0), (1, 2, 50, 0), *mutual(2, 3, 1000)])
    lowest, highest = ebsl_solution_range(G, 0, **settings)
    assert highest[3].u == 1
    assert lowest.to_dict() == ebsl.ebsl_reputation(G, 0, **settings).to_dict()
    assert list(highest.notes) == [1]


@pytest.mark.parametrize("seeds", [None, {2: 0.5}])
def test_a_theta_that_only_the_high_weights_pass(seeds):
    G = graph([(0, 1, 1, 0), (1, 2, 30, 0), (2, 3, 4, 0)])
    G.add_edge(2, "x", p=10, n=0, kind="functional")
    settings = {"g": "linear", "theta": 10, "seeds": seeds, "trust": "functional"}
    expected = 3.5 if seeds else 3
    for row in ebsl_solution_range(G, 0, **settings):
        assert row["x"].p == pytest.approx(expected)
    with pytest.raises(ValueError, match="theta=2 is too small"):
        ebsl_solution_range(G, 0, **settings | {"theta": 2})


def random_case(rng):
    """Edges among two camps that blame each other, a source and settings."""
    edges = {(user, "x"): (1, 1) for user in USERS}
    edges[0, 1] = (rng.choice([1, 5]), 0)
    edges[0, 2] = (rng.choice([0, 4, 4]), 0)
    density = rng.choice([0.3, 0.9])
    for u, v in combinations(USERS[1:], 2):
        if rng.random() < density:
            in_one_camp = u % 2 == v % 2
            edges[u, v] = edges[v, u] = (100, 0) if in_one_camp else (0, 500)
    for _ in range(2):
        edges[tuple(rng.sample(USERS[1:], 2))] = rng.choice([(60, 0), (0, 900), (7, 3)])
    edges[rng.choice(USERS[1:]), 0] = (3, 30)
    for user in rng.sample(USERS, 4):
        edges[user, rng.choice(THINGS)] = rng.choice([(9, 0), (0, 9), (2, 5)])

    settings = {"g": rng.choice(["belief"] * 3 + RULES), "c": rng.choice([2, 2, 7])}
    if settings["g"] == "linear":
        settings["theta"] = 700
    seed, cheat, blocked = rng.sample(USERS[1:], 3)
    source = rng.choice([0, 0, COMMUNITY])
    if source is COMMUNITY or rng.random() < 0.3:
        settings["seeds"] = {seed: 3}
        if rng.random() < 0.5:
            settings["seeds"][cheat] = -2
    if rng.random() < 0.3:
        settings["blocked"] = [blocked]
    if rng.random() < 0.3:
        settings["cutoff"] = rng.randint(1, 3)
    return edges, source, settings


class PlainEquations:
    """The equations for one observer, in plain loops over a dict of edges."""

    def __init__(
        self, edges, source, g, c, theta=None, seeds=None, blocked=(), cutoff=None
    ):
        self.source = source
        self.c = c
        self.seeds = seeds or {}
        self.g = {
            "belief": lambda p, n: p / (p + n + c),
            "sqrt_belief": lambda p, n: math.sqrt(p / (p + n + c)),
            "expectation": lambda p, n: (p + c / 2) / (p + n + c),
            "linear": lambda p, n: p / theta,
        }[g]
        cheats = [user for user, amount in self.seeds.items() if amount < 0]
        self.edges = {
            (u, v): x for (u, v), x in edges.items() if u not in (*blocked, *cheats)
        }
        if cutoff is not None:
            near = self.within(cutoff - 1)
            self.edges = {(u, v): x for (u, v), x in self.edges.items() if u in near}

    def within(self, edge_count):
        found = {self.source}
        for _ in range(edge_count):
            found |= {v for (u, v), (p, _) in self.edges.items() if p and u in found}
            found |= {user for user, amount in self.seeds.items() if amount > 0}
        return found

    def reached(self):
        if self.g(0, 0) > 0:
            return set(USERS)
        return self.within(len(USERS))

    def evidence(self, weights):
        totals = {node: [0, 0] for node in (*USERS, *THINGS)}
        for user, amount in self.seeds.items():
            totals[user] = [max(amount, 0), max(-amount, 0)]
        for (u, v), (p, n) in self.edges.items():
            weight = 1 if u == self.source else weights[u]
            totals[v][0] += weight * p
            totals[v][1] += weight * n
        totals[self.source] = [0, 0]
        return totals

    def another_solution(self, rng):
        """The expectations at the end of damped steps from a random start, or None."""
        reached = self.reached()
        weights = {user: rng.random() ** 4 * (user in reached) for user in USERS}
        for _ in range(400):
            totals = self.evidence(weights)
            new = {user: self.g(*totals[user]) for user in USERS}
            if all(math.isclose(new[x], weights[x], rel_tol=1e-11) for x in USERS):
                return {
                    node: (p + self.c / 2) / (p + n + self.c)
                    for node, (p, n) in totals.items()
                }
            weights = {user: 0.7 * new[user] + 0.3 * weights[user] for user in USERS}
        return None


@pytest.mark.filterwarnings("ignore:the community's view has no evidence")
def test_every_solution_lies_in_the_range():
    rng = random.Random(0)
    with_several = closed = 0
    for _ in range(100):
        edges, source, settings = random_case(rng)
        G = graph(
            (u, v, p, n, "functional" if v in THINGS else "referral")
            for (u, v), (p, n) in edges.items()
        )
        plain = PlainEquations(edges, source, **settings)
        others = list(filter(None, (plain.another_solution(rng) for _ in range(5))))
        spread = 0
        for trust, solve in SOLVERS.items():
            result = ebsl_solution_range(G, source, trust=trust, **settings)
            answer = solve(G, source, robust=False, **settings).to_dict("expectation")
            lowest, highest = (row.to_dict("expectation") for row in result)
            assert list(lowest) == list(highest) == list(answer)
            for node in answer:
                found = [answer[node]]
                if node not in settings.get("blocked", ()):
                    found += [other[node] for other in others]
                assert lowest[node] - 1e-8 <= min(found), (edges, settings)
                assert max(found) <= highest[node] + 1e-8, (edges, settings)
                spread = max(spread, max(found) - min(found))
            if settings["g"] in ("sqrt_belief", "linear"):  # these have one solution
                assert result.open_nodes == []
        with_several += spread > 0.01
        closed += not result.open_nodes
    assert with_several >= 5 and closed >= 40


def test_the_community_with_no_seeds_and_with_none_left():
    G = ebsl.market_network()
    expected = ebsl.ebsl_reputation(G, COMMUNITY, robust=False).expectation()
    for row in ebsl_solution_range(G, COMMUNITY, trust="referral"):
        assert row.expectation() == pytest.approx(expected, abs=1e-8)
    for row in ebsl_solution_range(G, COMMUNITY, seeds=["ada"], blocked=["ada"]):
        assert not row.p.any()


@pytest.mark.parametrize("settings", [{}, {"blocked": ["ben"]}, {"cutoff": 2}])
def test_by_default_each_node_is_judged_as_in_an_explanation(settings):
    G = ebsl.market_network()
    G.add_edge("ada", "fay", p=0, n=4, kind="functional")
    for row in ebsl_solution_range(G, "ada", **settings):
        assert list(row) == list(G) and list(row.notes) == settings.get("blocked", [])
        for node, opinion in row.items():
            expected = ebsl.ebsl_explain(G, "ada", node, **settings).opinion
            assert tuple(opinion) == pytest.approx(tuple(expected), abs=1e-8)


def test_a_cutoff_can_close_it():
    result = ebsl_solution_range(graph(TWO_CAMPS), 0, cutoff=1)
    for row in result:
        assert (row[1].p, row[3].p, row[2].u, row[1].n) == (5, 4, 1, 0)


def test_a_network_with_no_referrals():
    G = graph([("me", "x", 3, 1, "functional"), ("you", "x", 0, 9, "functional")])
    for row in ebsl_solution_range(G, "me", trust="functional"):
        assert (row["x"].p, row["x"].n) == (3, 1)


def test_a_model_gives_what_its_keywords_give():
    log = ebsl.random_market_log(20, ratings=200, seed=1)
    settings = {"half_life": "90d", "g": "sqrt_belief", "seeds": [2], "latest": True}
    result = ebsl_solution_range(TrustModel(log, **settings), 0)
    assert result.to_dict() == ebsl_solution_range(log, 0, **settings).to_dict()
    expected = ebsl.ebsl_reputation(log, 0, **settings).expectation()
    assert result.highest.expectation() == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "value"), [("robust", True), ("relay_limit", 0.5), ("g", lambda x: x.b)]
)
def test_it_refuses_by_name_what_it_does_not_cover(name, value):
    G = ebsl.bridge_network()
    with pytest.raises(ValueError, match=f"cannot use the setting {name},"):
        ebsl_solution_range(TrustModel(G, **{name: value}), 1)
    with pytest.raises((TypeError, ValueError), match=f"'{name}'|setting {name},"):
        ebsl_solution_range(G, 1, **{name: value})


def test_bad_arguments():
    G = ebsl.bridge_network()
    with pytest.raises(nx.NodeNotFound, match="source 99"):
        ebsl_solution_range(G, 99)
    with pytest.raises(nx.NetworkXError, match="only a proposition"):
        ebsl_solution_range(G, "P")
    with pytest.raises(ValueError, match="trust must be"):
        ebsl_solution_range(G, 1, trust="both")


def test_the_result_as_a_table_and_as_data():
    result = ebsl_solution_range(nx.relabel_nodes(graph(TWO_CAMPS), {1: "<b>"}), 0)
    frame = result.to_pandas()
    assert list(frame.index) == list(result.lowest)
    assert frame.lowest["<b>"] == result.lowest["<b>"].expectation()
    assert frame.width.tolist() == (frame.highest - frame.lowest).tolist()
    records = json.loads(json.dumps(result.to_dict()))["records"]
    assert records == frame.reset_index().to_dict("records")
    assert "&lt;b&gt;" in result._repr_html_() and "3 more" in result.to_string(2)
    for again in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert again.to_dict() == result.to_dict()


def test_it_closes_on_bitcoin_otc(bitcoin):
    result = ebsl_solution_range(bitcoin, 1)
    assert result.open_nodes == [] and result.lowest.iterations < 400
    for row in result:
        assert (row[905].p, row[905].n) == pytest.approx((350.986211, 95.805911))
