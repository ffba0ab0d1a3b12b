"""Help with seeds, on which the robust rule rests."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._common.errors import ConvergenceError, warn
from .._common.types import Node
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ._options import Options
from ._recursion import Recursion

#: The seeds in doubt are left out in at most this many groups, each for one solve.
_SOLVES = 3


def doubt_seeds(network: Network, options: Options) -> None:
    """Warn of each seed whom the other seeds' view distrusts."""
    network.seeded(seeds := options.seeds, None)  # which checks them
    trusted = {x for x, (p, n) in (seeds or {}).items() if p and not n}
    edges, size = network.referral, network.size
    blamed = np.bincount(edges.target, edges.n > edges.p, size)
    suspects = [x for x in trusted if blamed[network.index[x]]]
    if not suspects or sum(p > 0 for p, _ in seeds.values()) < 2:
        return

    def view(options: Options) -> tuple[np.ndarray, np.ndarray]:
        p, n = np.zeros((2, size))
        row = Recursion(network, options, False).answer(COMMUNITY, None)
        p[network.users], n[network.users] = row.p, row.n
        return p, n

    # A cheat can hide behind puppets' praise, or silence critics, but hardly do both.
    p, n = view(options)
    raters = np.bincount(edges.target, minlength=size)
    share = {
        x: max(n[i] / (p[i] - seeds[x][0] + n[i] or 1), blamed[i] / raters[i])
        for x, i in ((x, network.index[x]) for x in suspects)
    }
    suspects = sorted(
        (x for x in suspects if share[x] > 0.2), key=lambda x: (-share[x], str(x))
    )
    for group in filter(None, (suspects[i::_SOLVES] for i in range(_SOLVES))):
        others = seeds.only(seeds.keys() - set(group))
        with suppress(ConvergenceError):
            p, n = view(replace(options, seeds=others))
            for x, i in ((x, network.index[x]) for x in group):
                if n[i] > p[i] and n[i] > 0.1 * options.c:
                    warn(
                        f"the other seeds' view distrusts the seed {x!r}, with "
                        f"{p[i]:.3g} good and {n[i]:.3g} bad; check that it is honest, "
                        "since every verdict rests on the seeds"
                    )


def well_attested(network: Network, count: int = 10) -> list[Node]:
    """Raters whom many praise and next to nobody blames. Puppets can fake that."""
    edges, size = network.referral, network.size
    good = np.bincount(edges.target, edges.p > edges.n, size)
    bad = np.bincount(edges.target, edges.n > edges.p, size)
    rates = np.bincount(edges.source, edges.p > 0, size) > 0
    (fit,) = np.nonzero(rates & (good > 1) & (bad <= 0.02 * good))
    fit = fit[good[fit] >= min(np.sort(good[fit])[-count:], default=0)]
    best = sorted(fit.tolist(), key=lambda i: (-good[i], str(network.nodes[i])))
    return [network.nodes[i] for i in best[:count]]
