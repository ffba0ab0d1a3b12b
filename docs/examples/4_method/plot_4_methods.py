"""
The methods compared
====================

Each point is one method's verdict of user 1 on P, in the example network of Škorić, de
Hoogh and Zannone.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

ebsl.draw_opinion_triangle(ebsl.compare_methods(ebsl.bridge_network(), 1, "P"))
plt.show()
