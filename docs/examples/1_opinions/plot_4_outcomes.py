"""
Stars from those whom you trust
===============================

Both garages get three stars on average from Ada's friends. But the friends agree on
one, and are split on the other. Twenty strangers gave Quick Fix five stars each. Ada
accepts none of those, as the long hatched bar shows.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

friends = [f"friend {i}" for i in range(12)]
log = ebsl.EvidenceLog([("Ada", friend, 8, 0) for friend in friends])
reviews = [(x, "Oak Garage", [3, 3, 4, 2][i % 4]) for i, x in enumerate(friends)]
reviews += [(x, "Quick Fix", [1, 5][i % 2]) for i, x in enumerate(friends)]
reviews += [(f"stranger {i}", "Quick Fix", 5) for i in range(20)]
log.extend(reviews, scale=(1, 5), kind="functional", outcomes=True)

ebsl.draw_outcomes(log, "Ada", ["Oak Garage", "Quick Fix"])
plt.show()
