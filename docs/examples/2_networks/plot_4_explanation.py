"""
Why this verdict?
=================

The strip at the top is Ada's verdict on Quick Fix. The solid bars are the evidence that
she accepts, and they add up to that verdict. The pale bars are what each witness
reported. A long one is cut off, and has its amount written on it.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

market = ebsl.market_network()
ebsl.draw_explanation(market, "ada", "Quick Fix")
plt.show()
