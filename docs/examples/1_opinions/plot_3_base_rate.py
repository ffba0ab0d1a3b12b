"""
The base rate
=============

The base rate is what you expect with no evidence. One line goes from the top to the
base rate. A parallel line goes from the opinion to its expectation.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

x = ebsl.Opinion.from_evidence(3, 1, a=0.2)
ebsl.draw_opinion_triangle({"3 of 4": x}, show_base_rate=True)
plt.show()
