"""Small sets of ratings that the tests of several parts share."""

import random
from itertools import permutations

import networkx as nx
from networks import graph

from nx_ebsl import EvidenceLog

HONEST = [(u, v, 4, 0) for u, v in permutations(["a", "b", "c", "d"], 2)]
SHAPES = {
    "star": nx.star_graph(8).to_directed(),
    "triangle": nx.complete_graph(3, nx.DiGraph),
    "cycle": nx.cycle_graph(9, nx.DiGraph),
    "tree": nx.full_rary_tree(2, 9).to_directed(),
}


LIST = [("me", "good", 9, 0), ("me", "bad", 0, 9), ("me", "split", 9, 9)]
LIST += [("good", "new", 1, 0), ("bad", "new", 50, 0), ("good", "me", 5, 0)]


def with_ring(shape):
    return [*HONEST, ("d", 0, 1, 0), *((u, v, 10, 0) for u, v in shape.edges)]


DATED = [
    ("a", "b", 8, "2024-01-01"),
    ("a", "b", -4, "2024-01-11"),
    ("b", "c", 2, "2024-01-21"),
]


def log_of(rows):
    log = EvidenceLog()
    for *row, kind, time in rows:
        log.add(*row, kind=kind, time=time)
    return log


def random_digraph(seed):
    rng = random.Random(seed)
    size = rng.randint(4, 8)
    pairs = nx.gnp_random_graph(size, rng.uniform(0.3, 0.7), seed, directed=True).edges
    return graph(
        [
            (0, 2, 1, 1),
            (2, 1, 1, 1),
            *((u, v, rng.uniform(0.1, 30), rng.uniform(0, 3)) for u, v in pairs),
        ]
    )
