"""
Who rates one node?
===================

With a ``target``, the picture keeps only its raters, and the ways by which the observer
hears of them.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
ebsl.draw_trust_network(market, source="ada", target="Quick Fix")
plt.show()
