"""
A trader turns bad
==================

In this generated market, trader 3 starts to cheat on 1 March 2024. Trader 1 stays
honest. Old ratings fade, so the verdict follows the change.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

log = ebsl.random_market_log(seed=1)
ebsl.draw_history(log, 0, [3, 1], half_life="90d")
plt.show()
