"""Networks and calls that the tests of the robust rule share."""

import networkx as nx
from networks import graph, mutual
from reference import Robust

import nx_ebsl as ebsl
from nx_ebsl.model._calls import snapshot_of

SOLVERS = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}

ECHO = "they are trusted only through the one they praise"

HONEST = [(0, 1, 5, 0), (0, 2, 3, 0), *mutual(1, 2, 4), (1, 3, 10, 0), (2, 3, 2, 1)]
HONEST += [(2, 4, 6, 0), *mutual(3, 4, 10), (4, 5, 8, 0), (5, 1, 3, 0)]


def robust(edges, source, target=None, **options):
    G = graph(edges, nx.MultiDiGraph)
    return ebsl.ebsl_reputation(G, source, target, robust=True, **options)


def fan(owner, goal, rating=(1, 0), count=300, claim=1):
    return [
        edge
        for i in range(count)
        for edge in ((owner, f"f{i}", claim, 0), (f"f{i}", goal, *rating))
    ]


class WorkedCase:
    """Each step's figures for the observer "me", by the names of the nodes."""

    def __init__(self, praise):
        G = graph([(u, v, p, 0) for u, v, p in praise])
        snapshot = snapshot_of(G, robust=True)
        index = snapshot.network.index
        solution = snapshot.solution("me", functional=False)
        self.twin = Robust(G)
        self.accepted = solution.robust

        def by_node(values):
            return {node: values[place] for node, place in index.items()}

        self.flow = by_node(solution.flow)
        self.standing = by_node(solution.arrivals.praise)
        self.weight = by_node(solution.weights)
        self.limit = by_node(self.accepted.cuts.limit)
        self.verdict = by_node(self.accepted.edges.received(len(G))[0])
        self.place = index
        names = snapshot.network.nodes
        #: The row of each report in the arrays of `accepted`.
        self.row = {
            (names[u], names[v]): row
            for row, (u, v, _, _) in enumerate(self.accepted.edges)
        }
