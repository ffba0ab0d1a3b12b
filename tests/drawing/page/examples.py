"""The networks whose pages several tests share."""

from itertools import permutations

from networks import graph

import nx_ebsl as ebsl

MARKET = ebsl.market_network()

MEMBERS = [f"m{i}" for i in range(15)]
VOUCHERS = [f"u{i}" for i in range(2, 16)]
SETTINGS = {"seeds": ["u0"], "robust": True}


def town():
    """120 honest users, a cheat with 40 critics, and a ring that 14 users let in."""
    edges = [("u0", "u1", 9, 0), ("u1", "José", 9, 0), ("José", "cheat", 0, 30)]
    edges += [("u0", f"u{i}", 2 + i % 7, i % 3) for i in range(2, 120)]
    edges += [(f"u{i}", "cheat", 0, 1 + i % 4) for i in range(20, 59)]
    edges += [(u, v, 10, 0) for u, v in permutations(MEMBERS, 2)]
    edges += [(u, v, 0.1, 0) for u, v in zip(VOUCHERS, MEMBERS, strict=False)]
    return graph(edges)


TOWN = town()
