"""The relay limit."""

import random

import networkx as nx
import pytest
from networks import RULES, graph, mutual

import nx_ebsl as ebsl


def test_a_ring_amplifies_a_leak_unless_it_is_limited():
    G = graph([(0, 1, 1, 100), *mutual(1, 2, 1000)])
    # With b = 0.907: w = 907 / 909 for node 2, p = 1 + 1000 w, and p / (p + 102) = b.
    assert ebsl.ebsl_reputation(G, 0, 1).b == pytest.approx(0.907, abs=5e-4)
    assert ebsl.ebsl_reputation(G, 0, 1, relay_limit=0.5).p == pytest.approx(
        1 / (1 - 0.25)
    )


@pytest.mark.parametrize("seed", range(40))
def test_fake_accounts_pass_on_a_bounded_amount(seed):
    rng = random.Random(seed)
    limit, g = rng.choice([0.3, 0.85, 0.99]), rng.choice(RULES)
    fakes, claim = (
        range(10, 10 + rng.choice([1, 2, 10, 150])),
        rng.choice([1, 1e3, 1e12, 1e250]),
    )
    honest = [(0, 1, 20, 0)] + [
        (rng.randrange(6), rng.randrange(6), rng.randint(1, 30), rng.randint(0, 3))
        for _ in range(15)
    ]
    leaks = [
        (rng.randrange(2), rng.choice(fakes), rng.randint(1, 5), rng.randint(0, 50))
        for _ in range(3)
    ]
    lies = [(u, rng.choice(fakes), claim, 0) for u in fakes for _ in range(3)]
    lies += [
        (u, rng.randrange(1, 6), *rng.choice([(claim, 0), (0, claim)])) for u in fakes
    ]
    lies += [(u, "thing", claim, claim / 3, "functional") for u in fakes]
    G = graph(honest + leaks + lies, nx.MultiDiGraph)

    entering = passed_on = 0
    options = {"g": g, "relay_limit": limit}
    for target in [*set(G) & set(range(1, 6)), *fakes]:
        parts = ebsl.ebsl_explain(G, 0, target, **options)
        passed_on += sum(x.p + x.n for x in parts if x.witness in fakes)
    for target in {v for _, v, *_ in leaks}:
        entering += sum(
            x.p
            for x in ebsl.ebsl_explain(G, 0, target, **options)
            if x.witness not in fakes
        )
    bound = limit / (1 - limit) * entering * (1 + 1e-9)
    thing = ebsl.ebsl_functional_trust(G, 0, "thing", **options)
    assert 0 < passed_on <= bound
    assert 0 < thing.p + thing.n <= bound
