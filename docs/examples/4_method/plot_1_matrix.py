"""
Evidence as a matrix
====================

Each row is an observer, and each column a target. A darker cell holds more good
evidence.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

ebsl.draw_evidence_matrix(ebsl.ebsl_reputation(ebsl.market_network()))
plt.show()
