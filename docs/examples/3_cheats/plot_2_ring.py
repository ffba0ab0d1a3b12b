"""
A ring of fake accounts
=======================

Sam has one good rating from a real trader. He opens four accounts, and they and he
praise each other.
"""

import matplotlib.pyplot as plt

import nx_ebsl as ebsl

log = ebsl.random_market_log(seed=1)
log.add(5, "sam", p=1, time="2024-11-02")
for puppet in ("kim", "lee", "max", "pat"):
    log.add("sam", puppet, p=10, time="2024-11-03")
    log.add(puppet, "sam", p=10, time="2024-11-03")

model = ebsl.TrustModel(log, seeds=[0, 1, 2], robust=True)
ebsl.draw_ring(model, ebsl.ebsl_rings(model)[0])
plt.show()
