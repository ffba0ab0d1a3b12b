"""The paper's equations, written plainly in opinion space. It imports nothing of ours.

An opinion is a tuple (b, d, u).
"""

import math
from collections import Counter, defaultdict
from functools import cache
from itertools import pairwise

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


def bounded(praise, roots, reports):
    """The robust rule's last step: what is left of each report `{(k, t): amount}`.

    `praise` is `{(voucher, user): amount}`, from the vouchers who are heard.
    """
    backing, level = dict.fromkeys(roots, math.inf), math.inf
    while True:
        got = Counter()
        for (u, v), x in praise.items():
            if u in backing and v not in backing:
                got[v] += x
        if not got:
            break
        ((node, most),) = got.most_common(1)
        backing[node] = level = min(level, float(f"{most:.12g}"))

    circle = {u: {u} for u, _ in praise if u not in roots}
    for u, v in praise:
        if u in circle and v in circle:
            joined = circle[u] | circle[v]
            circle |= dict.fromkeys(joined, joined)

    left, pools = dict.fromkeys(reports, 0), defaultdict(list)
    for (k, t), amount in reports.items():
        if k in roots:
            left[k, t] = amount
            continue
        funds = [(backing.get(u, 0), u, x) for (u, v), x in praise.items() if v == k]
        for level, u, x in funds:
            better = sum(y for other, _, y in funds if other > level)
            equal = sum(y for other, _, y in funds if other == level)
            part = min(max(amount - better, 0), equal) * x / equal
            if u in roots:
                left[k, t] += part
            else:
                pools[t, frozenset(circle[u])].append((2 * level, k, part))

    for (t, _), parts in pools.items():
        queue, heights = Counter(), sorted({0, *(x[0] for x in parts)}, reverse=True)
        for high, low in pairwise(heights):
            for height, k, part in parts:
                queue[k] += part * (height == high)
            share = min((high - low) / (queue.total() or 1), 1)
            for k, waiting in queue.items():
                left[k, t] += share * waiting
                queue[k] = (1 - share) * waiting
    return left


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
        self.flow, self.sponsors = cache(self.flow), cache(self.sponsors)
        self.g = lambda p, n: (g or (lambda x: x[0]))(opinion(p, n, c))

    def out(self, direct):
        totals = dict.fromkeys([*self.nodes, None], 0)
        for (k, _), (p, n) in direct.items():
            totals[k] += p + n
        return totals

    def hear(self, i, w, direct, reports=None):
        seeds = self.seeds if direct is self.A else {}
        R = {j: (seeds.get(j, 0), 0) for j in self.nodes}
        for (k, j), (p, n) in (direct if reports is None else reports).items():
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

    def gain(self, i, direct, without=None):
        """The least K, leaving out the share `without[k]` of what k says."""
        w, out = self.limited(self.flow(i), direct), self.out(direct)
        left = {k: 1 - (without or {}).get(k, 0) for k in w if k != i}
        heard = [(w[k] * out[k] * left[k], w[k]) for k in left]
        heard.append((self.out(self.A)[i], 1))
        total = sum(m for m, _ in heard)
        if not total:
            return math.inf
        low, high = 1, 1e100
        for _ in range(70):
            K = math.sqrt(low * high)
            enough = sum(m * min(1, K * x) for m, x in heard) >= 0.75 * total * (
                1 - 1e-15
            )
            low, high = (low, K) if enough else (K, high)
        return high

    def gains(self, i, direct):
        """The gain for the verdict on each node, and under None the general one."""
        w, out = self.limited(self.flow(i), direct), self.out(direct)
        heard = {k: w[k] * out[k] for k in w if k != i}
        total = sum(heard.values()) + self.out(self.A)[i]
        _, _, shares = self.sponsors(i)
        gains = dict.fromkeys([None, *self.nodes], self.gain(i, direct))
        for t in shares:
            via = {k: shares[k].get(t, 0) for k in shares}
            if sum(heard[k] * via[k] for k in via) >= 0.002 * total:
                gains[t] = min(gains[t], 1.02 * self.gain(i, direct, via))
        if i is not None and self.seeds:
            most = self.gains(None, direct)
            gains = {t: min(K, most[t]) for t, K in gains.items()}
        return gains

    def weights(self, i, direct):
        """Each witness's weight under the general gain, before any report is cut."""
        R, K = self.flow(i), min(self.gains(i, direct)[None], 1e100)
        w = self.limited(R, direct)
        return {k: min(K * w[k], self.g(K * p, K * n)) for k, (p, n) in R.items()}

    def sponsors(self, i):
        """Each node's round; its shares by earlier rounds; its shares by all ways."""
        R = self.flow(i)
        w = self.limited(R, self.A)
        direct = {
            t: self.seeds.get(t, 0) + self.A.get((i, t), (0, 0))[0] for t in self.nodes
        }
        gets = {t: {} for t in self.nodes if t != i and R[t][0]}
        for (k, t), (p, _) in self.A.items():
            if k in gets and t in gets:
                gets[t][k] = w[k] * p
        rounds = {}
        for now in range(100):
            rounds |= {
                t: now
                for t in gets.keys() - rounds.keys()
                if direct[t] + sum(x for k, x in gets[t].items() if k in rounds)
                >= 0.9 * (1 - self.limit) * R[t][0]
            }

        def mix(t, shares, vouchers, among):
            """The `shares` of the vouchers, by their part in what `among` give t."""
            total = direct[t] + sum(gets[t][k] for k in among)
            found = Counter()
            for k in vouchers:
                found.update({j: x * gets[t][k] / total for j, x in shares[k].items()})
            return found

        def large(shares):
            return Counter({j: x for j, x in shares.items() if x >= 0.07 - 1e-9})

        def in_loop(t, shares):
            return large(
                {j: shares[j] for j in shares if j != t and rounds[j] >= rounds[t]}
            )

        every = {t: gets[t].keys() & rounds.keys() for t in rounds}
        earlier = {t: {k for k in every[t] if rounds[k] < rounds[t]} for t in rounds}
        later = {t: every[t] - earlier[t] for t in rounds}
        upstream, loops = {}, {}
        for t in sorted(rounds, key=rounds.get):
            upstream[t] = large(mix(t, upstream, earlier[t], earlier[t]) + Counter([t]))
        once = {t: in_loop(t, mix(t, upstream, later[t], every[t])) for t in rounds}
        twice = {t: once[t] + mix(t, once, later[t], every[t]) for t in rounds}
        for t in rounds:
            found = Counter()
            for k, share in upstream[t].items():
                found.update({j: share * x for j, x in in_loop(k, twice[k]).items()})
            loops[t] = Counter(
                {
                    j: min(x, 1) * (1 - upstream[j][t])
                    for j, x in in_loop(t, found).items()
                }
            )
        return rounds, upstream, {t: upstream[t] + loops[t] for t in rounds}

    def accepted(self, i, direct):
        """The evidence that arrives by each report."""
        found = self.capped(i, direct)
        if not self.robust:
            return found
        weights, (rounds, *_) = self.weights(i, self.A), self.sponsors(i)
        heard = {i, *(k for k in rounds if weights[k])}
        praise = {(k, t): p for (k, t), (p, _) in self.A.items() if p and k in heard}
        totals = {x: p + n for x, (p, n) in found.items() if p + n}
        left = bounded(praise, {i, *(k for k, x in self.seeds.items() if x)}, totals)
        return {x: tuple(y * left[x] / totals[x] for y in found[x]) for x in totals}

    def capped(self, i, direct):
        """The same before the last step."""
        R = self.flow(i)
        w = self.limited(R, direct)
        if not self.robust:
            w[i] = 1
            return {(k, t): (w[k] * p, w[k] * n) for (k, t), (p, n) in direct.items()}
        rounds, first, shares = self.sponsors(i)
        gains = self.gains(i, direct)

        def weight(k, K):
            K = min(K, 1e100)  # where nothing is heard it is infinite
            return min(K * w[k], self.g(K * R[k][0], K * R[k][1]))

        def reports_on(t, held):
            found = {}
            for (k, target), (p, n) in direct.items():
                if target == t and k in rounds:
                    echo = shares[k].get(t, 0)
                    x = weight(k, gains[t])
                    p, n = x * p, ((1 - echo) * x + echo * weight(k, gains[None])) * n
                    cap = held[k] / (p + n) if p + n > held[k] else 1
                    found[k] = (cap * (1 - echo) * p, cap * n)
            for now in sorted(set(rounds.values()), reverse=True):
                scale = dict.fromkeys(found, 1)
                for j in (j for j in rounds if rounds[j] == now and j != t):
                    via = [k for k in found if j in first[k]]
                    total = sum(first[k][j] * sum(found[k]) for k in via)
                    for k in via if total > held[j] else ():
                        scale[k] = min(scale[k], held[j] / total)
                found = {k: (scale[k] * p, scale[k] * n) for k, (p, n) in found.items()}
            return found | ({i: direct[i, t]} if (i, t) in direct else {})

        def arriving(held):
            held = held | {k: math.inf for k, x in self.seeds.items() if x}
            return {(k, t): x for t in held for k, x in reports_on(t, held).items()}

        def limits(found):
            """What is held, with no more from loops than the community holds."""
            earlier = {x: y for x, y in found.items() if is_earlier(*x)}
            sure, held = (self.totals(i, self.A, x) for x in (earlier, found))
            return {j: min(held[j][0], sure[j][0] + allowed[j][0]) for j in self.nodes}

        def is_earlier(k, t):
            return rounds.get(k, -1) < rounds.get(t, 0)

        allowed = dict.fromkeys(self.nodes, (math.inf, 0))
        if i is not None and self.seeds:
            allowed = self.totals(None, self.A, self.capped(None, self.A))
        if direct is self.T:
            return arriving(limits(self.capped(i, self.A)))
        held = dict.fromkeys(self.nodes, 0)
        for _ in range(300):
            old, held = held, limits(found := arriving(held))
            if all(math.isclose(old[j], held[j], rel_tol=1e-12) for j in held):
                return found
        raise NoLimit

    def totals(self, i, direct, accepted):
        return self.hear(i, dict.fromkeys(self.nodes, 1), direct, accepted)

    def verdicts(self, i, direct, c=2):
        R = self.totals(i, direct, self.accepted(i, direct))
        return {j: opinion(p, n, c) for j, (p, n) in R.items()}


def track_record(votes, known=None, c=2):
    """Raters' and things' evidence, from `{(rater, thing): share of good}`."""
    known = known or {}
    weight = {r: 0 if known else 0.5 for r, _ in votes}
    for _ in range(400):
        others = {}
        for r, t in votes:
            rest = [(weight[k], y) for (k, x), y in votes.items() if x == t and k != r]
            p, n = sum(w * y for w, y in rest), sum(w * (1 - y) for w, y in rest)
            others[r, t] = 2 * known[t] - 1 if t in known else (p - n) / (p + n + c)
        mean, raters = sum(others.values()) / len(others), {}
        for r in weight:
            own = [(s, votes[key]) for key, s in others.items() if key[0] == r]
            usual = (sum(s for s, _ in own) + 4 * mean) / (len(own) + 4)
            parts = [(max(s - usual, 0), max(usual - s, 0), y) for s, y in own]
            B, D = sum(b for b, _, _ in parts) + 1, sum(d for _, d, _ in parts) + 1
            hits = (sum(b * y for b, _, y in parts) + 0.7) / B
            rejections = (sum(d * (1 - y) for _, d, y in parts) + 0.7) / D
            skill, amount = max(hits + rejections - 1, 0), 4 * B * D / (B + D)
            raters[r] = amount * skill, amount * (1 - skill)
        weight = {r: (weight[r] + p / (p + n + c)) / 2 for r, (p, n) in raters.items()}
    things = {t: (0, 0) for _, t in votes}
    for (r, t), y in votes.items():
        things[t] = things[t][0] + weight[r] * y, things[t][1] + weight[r] * (1 - y)
    return raters, things
