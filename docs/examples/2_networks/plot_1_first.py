"""
A first network
===============

Alice trusts Bob's word, and Bob has used a garage. So Alice accepts most of what Bob
reports about it.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ebsl as ebsl

G = nx.DiGraph()
G.add_edge("alice", "bob", p=10, n=1)
G.add_edge("bob", "garage", p=8, n=2, kind="functional")
ebsl.draw_trust_network(G, source="alice", show_verdicts=True)
plt.show()
