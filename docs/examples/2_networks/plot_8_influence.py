"""
What does this verdict hang on?
===============================

Each bar shows what Ada would expect of Quick Fix without one rating. Most of the
ratings that matter are not about Quick Fix: they decide who is heard.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
ebsl.draw_influence(market, "ada", "Quick Fix")
plt.show()
