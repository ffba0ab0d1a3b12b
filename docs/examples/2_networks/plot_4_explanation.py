"""
Why this verdict?
=================

The bars show what each witness reported about Quick Fix, and how much of it Ada
accepts.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
ebsl.draw_explanation(market, "ada", "Quick Fix")
plt.show()
