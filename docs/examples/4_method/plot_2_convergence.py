"""
Convergence
===========

In a loop, opinions depend on each other. The solver repeats the equations until the
change in one step is under the tolerance.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

ebsl.draw_convergence(ebsl.loop_network(), 1)
plt.show()
