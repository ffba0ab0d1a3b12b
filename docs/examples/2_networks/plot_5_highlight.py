"""
Highlight a path
================

Most of Ada's verdict on Quick Fix comes from Fay, whom she knows through Cleo. An
explanation gives that path, and ``highlight=`` makes it stand out. The picture also
takes NetworkX's keywords, such as ``node_size``.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
largest = ebsl.ebsl_explain(market, "ada", "Quick Fix")[0]
path = [*largest.path, "Quick Fix"]
ebsl.draw_trust_network(market, source="ada", highlight=path, node_size=900)
plt.show()
