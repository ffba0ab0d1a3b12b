"""
A small market
==============

Each node has the colour of Ada's opinion of it. Quick Fix has 101 good ratings, but
from people whom she has no reason to trust.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
ebsl.draw_trust_network(market, source="ada", show_verdicts=True)
plt.show()
