"""The paper's equations, written plainly in opinion space. It imports nothing of ours.

An opinion is a tuple (b, d, u).
"""

import math
from collections import defaultdict

U = (0.0, 0.0, 1.0)


def opinion(p, n, c=2):
    return (p / (p + n + c), n / (p + n + c), c / (p + n + c))


def evidence(x, c=2):
    return (c * x[0] / x[2], c * x[1] / x[2])


def consensus(x, y):
    (xb, xd, xu), (yb, yd, yu) = x, y
    b, d, u = xu * yb + yu * xb, xu * yd + yu * xd, xu * yu
    # The paper's xu + yu - xu * yu, in a form in which loops cannot amplify rounding.
    norm = b + d + u
    return (b / norm, d / norm, u / norm)


def scale(alpha, x):
    b, d, u = x
    norm = alpha * (b + d) + u
    return (alpha * b / norm, alpha * d / norm, u / norm)


def otimes(x, y):
    (xb, xd, xu), (yb, yd, yu) = x, y
    return (xb * yb, xb * yd, xd + xu + xb * yu)


def distance(x, y):
    return sum(abs(a - b) for a, b in zip(x, y, strict=True))


class NoLimit(Exception):
    """The plain iteration did not settle."""


class Model:
    """`g` is a name, a function of a tuple, or "otimes" for flow-SL."""

    def __init__(self, G, g="belief", c=2, theta=None, relay_limit=None):
        self.nodes, self.c, self.relay_limit = list(G), c, relay_limit
        self.A, self.T = {}, {}
        for u, v, data in G.to_directed().edges(data=True):
            if u != v:
                direct = self.T if data.get("kind") == "functional" else self.A
                x = opinion(data.get("p", 0), data.get("n", 0), c)
                direct[u, v] = consensus(direct.get((u, v), U), x)
        into = defaultdict(float)
        for (_, j), x in self.A.items():
            into[j] += evidence(x, c)[0]
        theta = theta or max(into.values(), default=0) or 1
        self.g = {
            "belief": lambda x: x[0],
            "sqrt_belief": lambda x: math.sqrt(x[0]),
            "expectation": lambda x: x[0] + x[2] / 2,
            "linear": lambda x: evidence(x, c)[0] / theta,
        }.get(g, g)

    def step(self, i, R, direct):
        """direct[i, j] ⊕ the consensus, over k != i, of R[k] ⊠ direct[k, j]."""
        out = defaultdict(float)
        for (k, _), y in direct.items():
            out[k] += sum(evidence(y, self.c))
        result = dict.fromkeys(self.nodes, U)
        for (k, j), y in direct.items():
            if k != i and self.g == "otimes":
                y = otimes(R[k], y)
            elif k != i:
                weight = self.g(R[k])
                if self.relay_limit and out[k]:
                    held = evidence(R[k], self.c)[0]
                    weight = min(weight, self.relay_limit * held / out[k])
                y = scale(weight, y)
            result[j] = consensus(result[j], y)
        return result

    def rows(self, i):
        R = {j: self.A.get((i, j), U) for j in self.nodes}
        while True:
            yield R
            R = self.step(i, R, self.A) | {i: U}

    def reputation(self, i, max_steps=3000):
        rows = self.rows(i)
        old = next(rows)
        for _ in range(max_steps):
            new = next(rows)
            # Relative, or a tiny belief that is still growing would go unnoticed.
            pairs = (pair for j in new for pair in zip(old[j], new[j], strict=True))
            if all(math.isclose(a, b, rel_tol=1e-12) for a, b in pairs):
                return new
            old = new
        raise NoLimit

    def functional_trust(self, i):
        return self.step(i, self.reputation(i), self.T)


class Robust:
    """Our robust rule and the seeds, in evidence space, under `g = b` or a function.

    The observer None is the community. With `robust=False`, only the seeds apply.
    """

    def __init__(self, G, seeds=None, robust=True, relay_limit=None, g=None, c=2):
        model = Model(G, c=c)
        self.nodes, self.seeds, self.robust = list(G), seeds or {}, robust
        self.A, self.T = (
            {pair: evidence(x, c) for pair, x in direct.items()}
            for direct in (model.A, model.T)
        )
        self.limit = relay_limit or (0.85 if robust else None)
        self.g = lambda p, n: (g or (lambda x: x[0]))(opinion(p, n, c))

    def out(self, direct):
        totals = dict.fromkeys([*self.nodes, None], 0)
        for (k, _), (p, n) in direct.items():
            totals[k] += p + n
        return totals

    def hear(self, i, w, direct):
        seeds = self.seeds if direct is self.A else {}
        R = {j: (seeds.get(j, 0), 0) for j in self.nodes}
        for (k, j), (p, n) in direct.items():
            weight = 1 if k == i else w[k]
            R[j] = (R[j][0] + weight * p, R[j][1] + weight * n)
        return R | {i: (0, 0)} if direct is self.A and i is not None else R

    def limited(self, R, direct):
        w, out = {}, self.out(direct)
        for k, (p, n) in R.items():
            w[k] = self.g(p, n)
            if self.limit and out[k]:
                wariness = p / n if self.robust and n > p else 1
                w[k] = min(w[k], self.limit * p * wariness / out[k])
        return w

    def flow(self, i):
        R = self.hear(i, dict.fromkeys(self.nodes, 0), self.A)
        for _ in range(3000):
            old, R = R, self.hear(i, self.limited(R, self.A), self.A)
            pairs = (pair for j in R for pair in zip(old[j], R[j], strict=True))
            if all(math.isclose(a, b, rel_tol=1e-13) for a, b in pairs):
                return R
        raise NoLimit

    def gain(self, i, direct):
        w, out = self.limited(self.flow(i), direct), self.out(direct)
        heard = [(w[k] * out[k], w[k]) for k in w if k != i] + [
            (self.out(self.A)[i], 1)
        ]
        total = sum(m for m, _ in heard)
        if not total:
            return math.inf if i is None else 1
        low, high = 1, 1e100
        for _ in range(70):
            K = math.sqrt(low * high)
            enough = sum(m * min(1, K * x) for m, x in heard) >= 0.75 * total * (
                1 - 1e-15
            )
            low, high = (low, K) if enough else (K, high)
        return (
            high if i is None or not self.seeds else min(high, self.gain(None, direct))
        )

    def weights(self, i, direct):
        R = self.flow(i)
        w = self.limited(R, direct)
        if not self.robust:
            return w
        K = min(self.gain(i, direct), 1e100)
        return {k: min(K * w[k], self.g(K * p, K * n)) for k, (p, n) in R.items()}

    def verdicts(self, i, direct, c=2):
        R = self.hear(i, self.weights(i, direct), direct)
        return {j: opinion(p, n, c) for j, (p, n) in R.items()}
