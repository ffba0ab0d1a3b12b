"""
How sure is an opinion?
=======================

Each curve is a Beta distribution of the seller's true share of good deals. Two sellers
both score 75%, but we know much more about one of them.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

counts = {"unknown": (0, 0), "3 of 4": (3, 1), "75 of 100": (75, 25)}
ebsl.draw_beta({name: ebsl.Opinion.from_evidence(*x) for name, x in counts.items()})
plt.show()
