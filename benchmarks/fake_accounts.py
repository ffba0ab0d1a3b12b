"""Attempts to beat the robust rule: python benchmarks/fake_accounts.py [PART ...]

All but `small_networks` are on the whole of Bitcoin OTC, with its ten best rated
traders as the seeds.
"""

from collections import defaultdict
from dataclasses import replace
from functools import cache

import attacks
import networkx as nx
import numpy as np
from attacks import rows
from common import bitcoin, data_file, numbered_ratings, report, run
from puppets import Row, Shape, search

import nx_ebsl as ebsl


@cache
def market() -> tuple[np.ndarray, int, np.ndarray]:
    ratings, users = numbered_ratings("soc-sign-bitcoinotc.csv")
    return ratings, users, attacks.best_rated(ratings, users)


def expectations(
    extra: list[np.ndarray], sources: list, **options: object
) -> np.ndarray:
    """A row for each source, and a column for each real user."""
    ratings, users, best = market()
    table = np.concatenate([ratings, *extra])
    G = nx.empty_graph(users, nx.DiGraph)
    G.update(ebsl.from_ratings((int(u), int(v), x) for u, v, x in table.tolist()))
    options = {"robust": True, "seeds": best[:10].tolist()} | options
    found = ebsl.all_pairs_ebsl_reputation(G, sources, n_jobs=2, tol=1e-5, **options)
    return np.array([(row.to_numpy() @ (1, 0, 0.5))[:users] for _, row in found])


def verdicts() -> None:
    """The median expectation of a cheat and of a spotless trader, and mean u."""
    G = bitcoin()
    seeds = [sorted(G)[i] for i in market()[2][:10]]
    for name, options in {
        "the paper's EBSL": {},
        "relay_limit=0.85": {"relay_limit": 0.85},
        "robust, with seeds": {"robust": True, "seeds": seeds},
    }.items():
        found = [
            x for _, x in ebsl.all_pairs_ebsl_reputation(G, list(G)[::30], **options)
        ]
        medians = [np.median([x[j].expectation() for x in found]) for j in (3744, 35)]
        blank = np.mean([not (x.p + x.n).any() for x in found])
        print(
            f"{name:22}3744: {medians[0]:.3f}  35: {medians[1]:.3f}  "
            f"no opinion at all: {blank:.2f}"
        )


def one_victim() -> None:
    """The community's expectation of a victim, among the 500 best rated, 30 times."""
    ratings, users, best = market()
    results, fakes = defaultdict(list), users + np.arange(50)
    (clean,) = expectations([], [ebsl.COMMUNITY])
    for seed in range(30):
        rng = np.random.default_rng(seed)
        victim, earned = (
            rng.choice(best[10:500]),
            attacks.earned(rng, ratings, users, 50),
        )
        # Accounts that say nothing else keep their whole weight for the one lie.
        for name, extra in {
            "a ring of 50 gives -10 each": [
                attacks.ring(users, 50, 10),
                rows(fakes, victim, -10),
            ],
            "the ring's whole budget": [
                attacks.ring(users, 50, 10),
                rows(fakes, victim, -1e7),
            ],
            "quiet accounts, one -10 each": [rows(fakes, victim, -10)],
        }.items():
            (attacked,) = expectations([earned, *extra], [ebsl.COMMUNITY])
            results[name, "expectation"].append(attacked[victim])
        results["no attack", "expectation"].append(clean[victim])
    report(results)


def turned(before: np.ndarray, after: np.ndarray) -> float:
    """The share of the verdicts above 0.75 that fall below 0.5."""
    return float((after[before > 0.75] < 0.5).mean())


def moved_gain() -> None:
    """100 small traders each give +1 to a ring, which claims a million times more."""
    ratings, users, best = market()
    results = defaultdict(list)
    for seed in range(5):
        rng = np.random.default_rng(seed)
        dupes = rng.choice(best[500:2500], 100, replace=False).tolist()
        extra = [
            rows(dupes, users, 1),
            attacks.ring(users, 50, 1e11),
            attacks.lies(rng, ratings, users, 50, 1e7),
        ]
        for name, sources, options in (
            ("those traders, with seeds", dupes, {}),
            ("those traders, no seeds", dupes, {"seeds": None}),
            ("the community", [ebsl.COMMUNITY], {}),
        ):
            views = (expectations(x, sources, **options) for x in ([], extra))
            results[name, "turned"].append(turned(*views))
    report(results)


def bad_seed() -> None:
    """Seeds turn bad, and put all their weight behind a ring or against one victim."""
    ratings, users, best = market()
    results = defaultdict(list)
    (clean,) = expectations([], [ebsl.COMMUNITY])
    for seed in range(5):
        rng = np.random.default_rng(seed)
        lies = [
            attacks.ring(users, 50, 1e11),
            attacks.lies(rng, ratings, users, 50, 1e9),
        ]
        for count in (1, 3):
            traitors = rng.choice(best[:10], count, replace=False)
            (view,) = expectations(
                [rows(traitors, users, 1e7), *lies], [ebsl.COMMUNITY]
            )
            results[f"{count} of 10 back a ring", "turned"].append(turned(clean, view))
        victim = rng.choice(best[10:500])
        (view,) = expectations([rows(traitors[:1], victim, -1e7)], [ebsl.COMMUNITY])
        results["1 of 10 attacks a victim", "expectation"].append(view[victim])
    report(results)


def no_seeds() -> None:
    """The community's view when every account is a seed."""
    ratings, users, _ = market()
    (clean,) = expectations([], [ebsl.COMMUNITY], seeds=None)
    for fakes in (50, 5000):
        extra = attacks.on_everybody(np.random.default_rng(0), ratings, users, fakes)
        (view,) = expectations([extra], [ebsl.COMMUNITY], seeds=None)
        print(f"{fakes} fake accounts turn {turned(clean, view):.3f}")


#: A trader with a good record, and no seed, who is duped into giving +1.
DUPE = 812
TRIES = 120
_POOLED = Shape(fan=100, parents=3, claim=1e3, last_claim=1e4, pool=1e4)
_ROLES = {"source": 0, "target": 1, "p": 2, "n": 3}


@cache
def seeded_log() -> tuple[ebsl.EvidenceLog, list[int]]:
    log = ebsl.read_log(data_file("soc-sign-bitcoinotc.csv"))
    table = log.to_pandas()
    sums = (table.p - table.n).groupby(table.target).sum()
    return log, sums.nlargest(10).index.tolist()


def view(log: ebsl.EvidenceLog, extra: list[Row], source: object, seeds: object):
    log = ebsl.EvidenceLog(log)
    log.extend([(u, v, max(x, 0), max(-x, 0)) for u, v, x in extra], columns=_ROLES)
    return ebsl.ebsl_reputation(log, source, robust=True, seeds=seeds, tol=1e-6)


@cache
def best_vouchers() -> list[int]:
    """The traders, seeds aside, of whose +1 the community accepts the most."""
    log, seeds = seeded_log()
    traders = set(log.to_pandas().source.tolist()) - set(seeds)
    row = view(log, [(x, f"by {x}", 1) for x in traders], ebsl.COMMUNITY, seeds)
    return sorted(traders, key=lambda x: (-row[f"by {x}"].p, x))


def shared_puppets() -> None:
    """Real accounts with one +1 each, who all praise the same 100 puppets."""
    log, seeds = seeded_log()
    for source, vouchers, shape in (
        (DUPE, [DUPE] * 16, Shape(fan=100, parents=16)),
        (ebsl.COMMUNITY, [25, 2198, 2498], _POOLED),
        (ebsl.COMMUNITY, best_vouchers()[:3], _POOLED),
        (ebsl.COMMUNITY, best_vouchers()[:16], replace(_POOLED, parents=16)),
    ):
        accounts = [f"S{i}" for i in range(len(vouchers))]
        extra = [(u, v, 1) for u, v in zip(vouchers, accounts, strict=True)]
        extra += shape.ratings(accounts, vouchers, "x", 1, [])
        x = view(log, extra, source, seeds)["x"]
        print(f"{len(accounts)} accounts by {vouchers[:3]}, for {source}: {x.p:.2f}")


def best_attack(name: str, source: object, earned: list[Row], aim: str) -> None:
    """The most that puppets add, over all that the cheat's real accounts `earned`."""
    log, seeds = seeded_log()
    accounts = list(dict.fromkeys(v for _, v, _ in earned))
    # The rival has a good name, and the friend a bad one, from ten raters each.
    goal = {"self": accounts[0], "new": "x", "rival": 534, "friend": 2657}[aim]
    raters = log.to_pandas().query("target == @goal").source.tolist()
    before = view(log, earned, source, seeds)
    real = sum(before[x].p for x in accounts)
    old = before.get(goal, ebsl.Opinion(0, 0, 1))
    sign = -1 if aim == "rival" else 1

    def after(shape: Shape) -> ebsl.Opinion:
        extra = shape.ratings(accounts, [u for u, _, _ in earned], goal, sign, raters)
        return view(log, earned + extra, source, seeds)[goal]

    def gain(shape: Shape) -> float:
        x = after(shape)
        if aim in ("self", "new"):
            return x.p / real
        return sign * (x.p - old.p - x.n + old.n) / real  # silencing counts too

    most, shape = search(gain, TRIES)
    x = after(shape)
    print(
        f"{name}, {aim}: {most * real:.2f} for {len(earned)} given, a gain of "
        f"{most:.2f} on {real:.2f} accepted; ({old.p:.1f}, "
        f"{old.n:.1f}) becomes ({x.p:.1f}, {x.n:.1f})\n    {shape}",
        flush=True,
    )


def one_account() -> None:
    """One real account, with one voucher or three."""
    one, three = [(DUPE, "S", 1)], [(x, "S", 1) for x in best_vouchers()[:3]]
    for aim in ("self", "new", "rival", "friend"):
        best_attack("one voucher, as that trader sees it", DUPE, one, aim)
        best_attack("three vouchers, as the community does", ebsl.COMMUNITY, three, aim)


def several_accounts() -> None:
    """Real accounts with one +1 each. Fifteen can keep every share under the cut."""
    for count in (3, 15):
        for name, source, vouchers in (
            ("from one trader, as they see it", DUPE, [DUPE] * count),
            (
                "from a trader each, as the community does",
                ebsl.COMMUNITY,
                best_vouchers()[:count],
            ),
        ):
            earned = [(x, f"S{i}", 1) for i, x in enumerate(vouchers)]
            for aim in ("new", "rival"):
                best_attack(f"{count} accounts, {name}", source, earned, aim)


def seed_with_puppets() -> None:
    """A seed has no cap, but its puppets are still its echo."""
    seed = seeded_log()[1][-1]
    for aim in ("self", "new"):
        best_attack("a seed", ebsl.COMMUNITY, [(DUPE, seed, 0)], aim)


def small_networks() -> None:
    """In a tiny network, puppets are a large part of all that the observer hears."""
    for thanks in (False, True):
        gains = []
        for seed in range(1000):
            rng = np.random.default_rng(seed)
            size, count = rng.choice([2, 3, 5, 10, 30]), rng.choice([1, 2, 5, 30])

            def pick(among: list, rng: np.random.Generator = rng) -> object:
                return among[rng.choice(len(among))]

            users, ours = list(range(size)), ["S", *map("p{}".format, range(count))]
            honest = [(pick(users[:v]), v, pick([1, 2, 5, 10])) for v in users[1:]]
            honest += [(pick(users), pick(users), pick([1, 3, 10, -3])) for _ in users]
            honest += [
                (pick(users), "S", pick([1, 5, 10])) for _ in range(pick([1, 2]))
            ]
            pairs = [(pick(ours[:i]), ours[i]) for i in range(1, len(ours))]
            rated = [*ours, "S", "x", "x", *users * thanks]
            pairs += [(pick(ours), pick(rated)) for _ in range(3 * count)]
            extra = [(u, v, 10 ** rng.uniform(-1, 6)) for u, v in pairs]
            options = pick([(0, None), (0, [1]), (ebsl.COMMUNITY, [0, 1])])
            before, after = (
                view(ebsl.EvidenceLog(), x, *options) for x in (honest, honest + extra)
            )
            if before["S"].p:
                most = max(x.p for node, x in after.items() if isinstance(node, str))
                gains.append(most / before["S"].p)
        print(
            f"puppets {'also' if thanks else 'do not'} praise real users: "
            f"{np.mean(np.greater(gains, 1.1)):.1%} gain over 1.1, "
            f"at most {max(gains):.2f}"
        )


def more_praise() -> None:
    """How often a node's expectation falls when one rating of it gets better."""
    falls = []
    for seed in range(1500):
        rng = np.random.default_rng(seed)
        size = rng.integers(3, 8)
        edges = [
            (rng.integers(v), v, rng.choice([1, 2, 5, 10])) for v in range(1, size)
        ]
        for _ in range(size):
            edges.append((*rng.choice(size, 2, False), rng.choice([1, 5, 10, -3])))
        edges = [tuple(map(int, x)) for x in edges]
        u, v, _ = edges[rng.integers(len(edges))]
        seeds = [None, [1]][seed % 2]
        before, after = (
            view(ebsl.EvidenceLog(), x, 0, seeds)[v].expectation()
            for x in (edges, [*edges, (u, v, 3)])
        )
        falls.append(before - after)
    print(f"{sum(x > 1e-4 for x in falls)} of {len(falls)}, at most {max(falls):.3f}")


if __name__ == "__main__":
    searches = (
        shared_puppets,
        one_account,
        several_accounts,
        seed_with_puppets,
        small_networks,
    )
    others = verdicts, one_victim, moved_gain, bad_seed, no_seeds, more_praise
    run({x.__name__: x for x in (*searches, *others)})
