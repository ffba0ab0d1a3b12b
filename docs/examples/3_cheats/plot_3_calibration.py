"""
Are the chances right?
======================

A backtest predicts each rating from earlier ones. On the diagonal, ratings are good as
often as the method said that they would be.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

log = ebsl.random_market_log(seed=1)
ebsl.draw_calibration(ebsl.backtest(log, ["count", "robust, aged"]))
plt.show()
