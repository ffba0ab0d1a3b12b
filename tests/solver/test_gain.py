"""The robust rule's gain, which a node's own puppets cannot drive up."""

import random
from itertools import permutations

import networkx as nx
import pytest
from networks import graph, mutual
from reference import Robust
from robust_cases import WorkedCase, robust

import nx_ebsl as ebsl

# The worked case at the top of gain.py.
FRIENDS = [("me", "ann", 2), ("ann", "sam", 3), ("ann", "cat", 7)]
# The mean (2 + 1.7 · 0.17 K) / (2 + 1.7) is 0.75.
GAIN = (0.75 * 3.7 - 2) / (1.7 * 0.17)


def test_the_worked_case_without_the_puppet():
    case = WorkedCase(FRIENDS)
    assert case.flow["ann"] == pytest.approx(0.17)
    assert case.standing["sam"] == pytest.approx(0.51)
    assert case.weight["ann"] == pytest.approx(GAIN * 0.17)
    assert case.verdict["sam"] == pytest.approx(GAIN * 0.51)
    assert round(GAIN, 2) == 2.68
    assert round(case.weight["ann"], 3) == 0.456
    assert round(case.verdict["sam"], 2) == 1.37


def test_the_worked_case_with_the_puppet():
    case = WorkedCase([*FRIENDS, ("sam", "puppet", 1000)])
    from_sam = 0.85 * 0.51
    sams_weight = from_sam / 1000
    gain = (0.75 * (3.7 + from_sam) - 2) / (1.7 * 0.17 + from_sam * sams_weight)
    assert case.weight["ann"] == pytest.approx(gain * 0.17)
    assert case.verdict["sam"] == pytest.approx(1.02 * GAIN * 0.51)
    assert round(gain, 2) == 3.80
    assert round(case.weight["ann"], 3) == 0.647
    assert round(3 * case.weight["ann"], 2) == 1.94
    assert round(case.verdict["sam"], 2) == 1.40


STAFF = [("staff", "ann", 5, 0), ("staff", "bo", 5, 0), *mutual("ann", "bo", 3)]
STAFF += [("ann", "x", 2, 0), ("bo", "x", 0, 3)]


def test_a_puppet_does_not_turn_a_verdict():
    before = robust(STAFF, "staff", "x")
    after = robust([*STAFF, *mutual("x", "f", 1000)], "staff", "x")
    assert before.b == pytest.approx(0.27, abs=0.005)
    assert after.b == pytest.approx(0.29, rel=0.1) and after.p <= 1.02 * before.p


def test_with_seeds_a_ring_cannot_drive_up_the_gain():
    honest = [(u, v, 10, 0) for u, v in permutations(range(1, 9), 2)]
    heard = []
    for claim in (1e6, 1e12):
        ring = [(0, "f", 1, 0), *mutual("f", "g", claim), ("g", 1, 0, claim / 10)]
        G = graph(honest + ring)
        heard.append(ebsl.ebsl_reputation(G, 0, 1, robust=True, seeds=[2, 3]))
    assert heard[0].n == pytest.approx(heard[1].n) and heard[0].b > 0.5


@pytest.mark.parametrize("seed", range(30))
def test_fake_accounts_pass_on_a_bounded_amount(seed):
    """At most K λ / (1 - λ) times what enters, where K is at most the newcomer's."""
    rng = random.Random(seed)
    limit, claim = rng.choice([0.3, 0.85]), rng.choice([1, 1e3, 1e12])
    fakes = range(10, 10 + rng.choice([1, 2, 10]))
    edges = [(0, 1, 2, 0), *mutual(1, 2, 9), (2, 3, 5, 1), (3, 1, 4, 0)]
    edges += [
        (rng.randrange(4), rng.choice(fakes), 1, rng.randrange(9)) for _ in range(2)
    ]
    edges += [(u, rng.choice(fakes), claim, 0) for u in fakes for _ in range(3)]
    edges += [(u, rng.randrange(1, 4), 0, claim) for u in fakes]
    edges += [(u, "thing", claim, 0, "functional") for u in fakes]
    G = graph([*edges, (2, "thing", 0, 9, "functional")], nx.MultiDiGraph)
    options = {"seeds": {2: 1}, "robust": True, "relay_limit": limit}
    twin = Robust(G, **options)
    flow = twin.limited(twin.flow(0), twin.A) | {0: 1}
    entering = sum(flow[u] * p for (u, v), (p, _) in twin.A.items() if u < 10 <= v)
    for direct, targets in ((twin.A, [1, 2, 3, *fakes]), (twin.T, ["thing"])):
        parts = [
            x for target in targets for x in ebsl.ebsl_explain(G, 0, target, **options)
        ]
        passed_on = sum(x.p + x.n for x in parts if x.witness in fakes)
        bound = twin.gain(0, direct) * limit / (1 - limit) * entering
        assert 0 < passed_on <= bound * (1 + 1e-7)
