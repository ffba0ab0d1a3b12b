"""
What classic Subjective Logic drops
===================================

Classic Subjective Logic needs a network of series and parallel parts. Here it must drop
the edge from 4 to 5. EBSL keeps every edge.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

ebsl.draw_canonical_form(ebsl.bridge_network(), 1, "P")
plt.show()
