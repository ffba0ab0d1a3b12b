"""
Opinions in the triangle
========================

An opinion is a point between belief, disbelief and uncertainty. With no evidence it is
at the top. More evidence pulls it down.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

sellers = {
    "unknown": ebsl.Opinion.from_evidence(0, 0),
    "3 of 4": ebsl.Opinion.from_evidence(3, 1),
    "75 of 100": ebsl.Opinion.from_evidence(75, 25),
    "0 of 8": ebsl.Opinion.from_evidence(0, 8),
}
ebsl.draw_opinion_triangle(sellers)
plt.show()
