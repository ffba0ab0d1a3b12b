"""
A large network
===============

Four generated towns and a ring, as user 0 sees them. Trust reaches three towns. Nobody
in those has rated the fourth town, so it stays grey. The ring is distrusted.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ebsl as ebsl

towns = [ebsl.random_trust_network(n, seed=n) for n in (1500, 900, 700, 500)]
ring = nx.DiGraph(nx.random_regular_graph(8, 200, seed=1))
nx.set_edge_attributes(ring, 10, "p")
G = nx.disjoint_union_all([*towns, ring])
for i in range(40):
    G.add_edges_from([(i, 1650 + i), (40 + i, 2640 + i)], p=5)  # trade between towns
    G.add_edge(3410 + i, 80 + i, p=5)  # a town that knows us, and that we do not know
G.add_edges_from([(i % 40, 3960 + i) for i in range(200)], n=9)  # the ring is found out
ebsl.draw_trust_network(G, source=0)
plt.show()
