"""Random dated ratings, and plain loops that edit them, for what_if and cutoff."""

import random
import warnings
from contextlib import contextmanager

import pytest

import nx_ebsl as ebsl

USERS = list(range(7))
THINGS = ["x", "y", 6]  # 6 is a user too
LAST_TIME = 50

#: model.md's "the warning".
WARNING = [
    ("me", "ana", 6),
    ("me", "bob", 4),
    ("ana", "cat", 5),
    ("me", "dev", 2),
    ("cat", "dev", -30),
    ("dev", "eve", 5),
    ("zed", "dev", -9),
]


def random_row(rng, time=None):
    """(source, target, p, n, kind, time, topic)"""
    source = rng.choice(USERS)
    kind = rng.choice(["referral", "referral", "functional"])
    targets = USERS if kind == "referral" else THINGS
    target = rng.choice([x for x in targets if x != source])
    p, n = rng.choice([(1, 0), (3, 0), (8, 0), (8, 1), (0, 2), (0, 9), (2, 2)])
    topic = rng.choice([None, None, "cars", "food"])
    return source, target, p, n, kind, time or rng.randint(1, LAST_TIME), topic


def random_case(seed):
    """Rows in which every node has its roles from the start, and settings for them."""
    rng = random.Random(seed)
    rows = [(i, (i + 1) % 7, 0, 0, "referral", 1, None) for i in USERS]
    rows += [(0, thing, 0, 0, "functional", 1, "cars") for thing in THINGS]
    rows += [random_row(rng) for _ in range(rng.randint(8, 28))]
    rows.append(random_row(rng, LAST_TIME))
    options = {
        "g": ["sqrt_belief", "expectation", "linear"],
        "robust": [True],
        "seeds": [{1: 0.5, 2: 0.5}, {1: 2, 3: -4}, {2: (1, 3), 4: 1}, {5: -1}],
        "blocked": [[4], [2, "x"]],
        "half_life": [20, (30, 10)],
        "until": [40, 70],
        "topic": ["cars"],
        "latest": [True],
        "count_once": [True],
        "relay_limit": [0.6],
    }
    settings = {k: rng.choice(x) for k, x in options.items() if rng.random() < 0.3}
    return rng, rows, settings


def log_of(rows):
    log = ebsl.EvidenceLog()
    for source, target, p, n, kind, time, topic in rows:
        log.add(source, target, p, n, kind=kind, time=time, topic=topic)
    return log


def emptied(row):
    return (*row[:2], 0, 0, *row[4:])


def safe_theta(rows, settings, source):
    """The largest positive referral evidence about one node, with that of the start."""
    with quiet():
        G = ebsl.TrustModel(log_of(rows), **settings).to_networkx()
    blocked = settings.get("blocked", [])
    into = start_of(USERS, settings, source)
    for u, v, data in G.edges(data=True):
        if data["kind"] == "referral" and u not in blocked:
            into[v] = into.get(v, 0) + data["p"]
    return max(into.values(), default=0) or 1


def amount_of(seed):
    return seed if isinstance(seed, tuple) else (max(seed, 0), max(-seed, 0))


def start_of(users, settings, source):
    """The positive evidence that `source` has about each user from the start."""
    blocked = settings.get("blocked", [])
    seeds = {k: amount_of(x) for k, x in settings.get("seeds", {}).items()}
    if source is ebsl.COMMUNITY and not any(p for p, _ in seeds.values()):
        everybody = [x for x in users if x not in blocked and x not in seeds]
        return {x: 1 / len(everybody) for x in everybody}
    return {x: p for x, (p, _) in seeds.items() if p and x not in blocked}


@contextmanager
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        yield


def assert_same_verdicts(found, expected, blocked=()):
    for node, opinion in found.items():
        if node in blocked:
            assert opinion.p == 0 and opinion.expectation() < 0.01
        else:
            other = expected.get(node, ebsl.Opinion(0, 0, 1))
            assert (opinion.p, opinion.n) == pytest.approx(
                (other.p, other.n), rel=1e-7, abs=1e-9
            ), node
