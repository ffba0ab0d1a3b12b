"""
Colours for NetworkX
====================

``verdicts=`` colours the nodes by opinions that you already have. For NetworkX's own
drawings, pass ``row.colors(G)``. Do not pass ``node_color=row`` to NetworkX: it would
take the names of the nodes for colours.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ebsl as ebsl

market = ebsl.market_network()
row = ebsl.ebsl_reputation(market, "ada")
pos = ebsl.trust_layout(market)

_, (left, right) = plt.subplots(1, 2, figsize=(13, 5.5), layout="constrained")
ebsl.draw_trust_network(market, pos, ax=left, verdicts=row, edge_labels=None)
nx.draw(market, pos, right, node_color=row.colors(market), edgecolors="black")
plt.show()
