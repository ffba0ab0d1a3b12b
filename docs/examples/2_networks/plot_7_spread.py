"""
Evidence as it spreads
======================

Belief spreads from node 1, one edge in each step, until it reaches P. A notebook plays
the movie, and ``movie.save("spread.gif")`` writes it to a file.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

movie = ebsl.animate_trust_network(ebsl.bridge_network(), source=1)
plt.show()
