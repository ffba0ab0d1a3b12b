"""The robust rule's promise: a group passes on at most three times its praise."""

import random
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest
import reference
from marks import any_community_view
from networks import RULES, graph
from robust_cases import WorkedCase

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY
from nx_ebsl._solver.robust.bound import Bound
from nx_ebsl.evidence._edges import Edges

pytestmark = pytest.mark.filterwarnings(
    "ignore:the other seeds' view", "ignore:no rater in this network"
)


def signed(rows):
    return [(u, v, max(x, 0), max(-x, 0), *kind) for u, v, x, *kind in rows]


def shared_puppets(voucher, count, kind="referral"):
    accounts, puppets = (
        [f"{x}{i}" for i in range(n)] for x, n in (("a", count), ("f", 100))
    )
    rows = [(voucher, a, 1) for a in accounts]
    rows += [(a, f, 10) for a in accounts for f in puppets]
    return rows + [(f, "x", 10, kind) for f in puppets]


def joined_accounts(accounts, puppets, claim=10):
    """The worked case at the top of bound.py."""
    praise = [("me", account, 1) for account in accounts]
    praise += [(account, puppet, 10) for account in accounts for puppet in puppets]
    praise += [(puppet, "shop", claim) for puppet in puppets]
    return WorkedCase(praise)


def test_the_worked_case():
    case = joined_accounts(["kim", "lee", "sam"], ["puppet"])
    row = case.row["puppet", "shop"]
    assert case.twin.capped("me", case.twin.A)["puppet", "shop"] == pytest.approx(
        (3, 0)
    )
    assert case.accepted.bound.level[row] == 1
    assert case.accepted.bound.share[row] == pytest.approx(2 / 3)
    assert case.verdict["shop"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("accounts", "puppets", "under_the_caps"),
    [(4, 1, 4), (14, 1, 14), (14, 3, 14), (15, 1, 15), (15, 3, 45)],
)
def test_the_worked_case_with_more_accounts(accounts, puppets, under_the_caps):
    names = [f"puppet {i}" for i in range(puppets)]
    case = joined_accounts(range(accounts), names, claim=100)
    share = case.accepted.bound.share[case.row["puppet 0", "shop"]]
    assert share == pytest.approx(2 / under_the_caps)
    assert case.verdict["shop"] == pytest.approx(2)


def shop(own):
    rows = [("me", "a", 10), *(("a", i, 10) for i in range(20)), ("me", "shop", own)]
    return rows + [(i, "shop", 10 if i < 18 else -10) for i in range(20)]


CHAINS = [
    x for i in range(10) for x in (("me", i, 5), (i, f"w{i}", 5), (f"w{i}", "t", -5))
]

LOOP = [
    ("me", "s", 1),
    ("me", "h", 1),
    ("h", "s", 10),
    ("s", "f", 1e3),
    ("f", "h", 1e3),
]

PAIR = [("s", "r", 1e3), ("r", "s", 1e3)]

RIVALS = [("me", "a", 5), ("a", "b", 5), ("b", "t", -5), ("me", "s", 5), ("me", "r", 5)]
RIVALS += [*PAIR, ("s", "t", 1e3), ("r", "t", 1e3)]


@pytest.mark.parametrize(
    ("rows", "target", "evidence"),
    [
        *((shared_puppets("me", n), "x", (p, 0)) for n, p in ((16, 2), (3, 2), (1, 1))),
        # Puppets who praise nobody join no circles, so each account has its own pool.
        (shared_puppets("me", 16, "functional"), "x", (2 * 16, 0)),
        *(
            ([("me", "a", 1), ("b", "a", 10), ("a", "b", x)], "b", (p, 0))
            for x, p in ((1, 0.406), (2, 0.972), (3, 1), (5, 1))
        ),
        (LOOP, "s", (1.577, 0)),
        (LOOP[:3], "s", (2, 0)),
        (RIVALS, "t", (14.335, 4.973)),
        *((shop(x), "shop", (9 + x, 1)) for x in (0, 7.9, 8.1)),
        (CHAINS, "t", (0, 30.357)),
        ([*CHAINS, *((i, (i + 1) % 10, 1) for i in range(10))], "t", (0, 10)),
    ],
)
def test_known_values(rows, target, evidence):
    x = ebsl.ebsl_explain(graph(signed(rows)), "me", target, robust=True).opinion
    assert (x.p, x.n) == pytest.approx(evidence, rel=0.002)


def test_a_pair_behind_a_seed():
    G = graph(signed([("z", "s", 1), ("z", "r", 1), *PAIR]))
    assert ebsl.ebsl_community_reputation(G, ["z"])["s"].p == pytest.approx(1.15, 0.01)


def test_bitcoin_otc(data):
    log = ebsl.read_log(data / "soc-sign-bitcoinotc.csv")
    table = log.to_pandas()
    seeds = (table.p - table.n).groupby(table.target).sum().nlargest(10).index.tolist()

    def view(source, rows):
        whole = ebsl.EvidenceLog(log)
        for u, v, x, *_ in rows:
            whole.add(u, v, x)
        return ebsl.ebsl_reputation(whole, source, robust=True, seeds=seeds)

    assert view(812, shared_puppets(812, 16))["x"].p == pytest.approx(2)
    rows = list(zip((25, 2198, 2498), "abc", (1, 1, 1), strict=True))
    rows += [(u, v, 1e4) for u, v in permutations("abc", 2)]
    rows += [(u, f"f{i}", 1e3) for u in "abc" for i in range(100)]
    rows += [(f"f{i}", "x", 1e4) for i in range(100)]
    assert view(COMMUNITY, rows)["x"].p == pytest.approx(2)
    row = view(COMMUNITY, [])
    assert (row[35].p, row[35].n, row[3744].p, row[3744].n) == pytest.approx(
        (157.088, 0, 1.715, 210.354), rel=0.02
    )


def random_case(seed):
    """Honest users, a cheat's real accounts and their puppets; an observer; options."""
    rng = random.Random(seed)
    honest = list(range(rng.choice([2, 4, 8])))
    real = [f"a{i}" for i in range(rng.choice([1, 2, 5, 16]))]
    fake = [f"f{i}" for i in range(rng.choice([1, 4, 20]))]
    whole = rng.random() < 0.5  # whole numbers tie, and others do not

    def amount(most):
        return rng.choice([1, 1, 2, 10**most]) if whole else 10 ** rng.uniform(-1, most)

    rows = [(rng.choice(honest[:v]), v, amount(1)) for v in honest[1:]]
    rows += [(*rng.sample(honest, 2), rng.choice([1, -1]) * amount(1)) for _ in honest]
    rows += [(rng.choice(honest[:2]), a, amount(0)) for a in real]
    density = rng.choice([0.1, 0.5, 1])
    rows += [(a, f, amount(6)) for a in real for f in fake if rng.random() < density]
    for _ in range(rng.choice([0, 3, 20])):
        rows.append((*rng.sample(real + fake, 2), amount(6)))
    for u in rng.choice([fake, real + fake]):
        rows += [(u, "x", rng.choice([1, 1, -1]) * amount(6)), (u, 1, -amount(6))]
        rows.append((u, "thing", rng.choice([1, -1]) * amount(6), "functional"))
    seeds = rng.choice(
        [{}, {}, {1: 1}, {0: 0.5, 1: (3, 1)}, {1: 2, "a0": -5}, {1: 1, "a0": (2, 7)}]
    )
    source = rng.choice([0, COMMUNITY]) if seeds else 0
    g = rng.choice([*RULES, lambda x: x.b * (x.b > 0.01)])
    options = {"robust": True, "seeds": seeds or None, "g": g}
    return signed(rows), source, options | ({"theta": 1e9} if g == "linear" else {})


def evidence(rows, source, options, nodes=()):
    G = nx.MultiDiGraph()
    G.add_nodes_from(nodes)
    G.update(graph(rows, nx.MultiDiGraph))
    return {
        node: (x.p, x.n)
        for solve in (ebsl.ebsl_reputation, ebsl.ebsl_functional_trust)
        for node, x in solve(G, source, **options).items()
    }


@pytest.mark.parametrize("seed", range(150))
def test_the_promise_by_maximum_flow(seed):
    rows, source, options = random_case(seed)
    G, roots = graph(rows, nx.MultiDiGraph), {source, COMMUNITY}
    for node, x in (options["seeds"] or {}).items():
        roots |= {node} if (x[0] > x[1] if isinstance(x, tuple) else x > 0) else set()
    pipes = nx.DiGraph([("roots", x) for x in roots])
    for u, v, p, _, *kind in rows:
        if not kind:
            before = pipes.get_edge_data(u, v, {"capacity": 0})["capacity"]
            pipes.add_edge(u, v, capacity=before + 3 * p)
    for target in ("x", "thing", 1, "a0"):
        parts = ebsl.ebsl_explain(G, source, target, **options)
        accepted = {x.witness: x.p + x.n for x in parts if x.witness not in roots}
        network = pipes.copy()
        network.add_node("sink")
        network.add_weighted_edges_from(
            ((k, "sink", x) for k, x in accepted.items()), "capacity"
        )
        # NetworkX's default method can fail on capacities that are no whole numbers.
        flow = nx.maximum_flow_value(
            network, "roots", "sink", flow_func=nx.flow.edmonds_karp
        )
        assert flow == pytest.approx(sum(accepted.values()), rel=1e-9)


@any_community_view
@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize("seed", range(60))
def test_ratings_that_no_root_can_reach_change_nothing(seed):
    rows, source, options = random_case(seed)
    rng, strangers = random.Random(seed), ["s0", "s1", "s2"]
    if options["seeds"]:  # a seed with more bad evidence than good is no root
        options["seeds"] = options["seeds"] | {"s0": (2, 3)}
    before = evidence(rows, source, options, strangers)
    extra = [
        (rng.choice(strangers), v, rng.choice([1, -1]) * 10 ** rng.uniform(-1, 6), kind)
        for v in before
        for kind in ["functional" if v == "thing" else "referral"] * 2
    ]
    after = evidence(rows + signed(extra), source, options, strangers)
    for node, x in before.items():
        assert after[node] == pytest.approx(x, rel=1e-6, abs=1e-8), node


@any_community_view
@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize("seed", range(60))
def test_the_order_of_rows_and_the_names_change_nothing(seed):
    rows, source, options = random_case(seed)
    before, rng = evidence(rows, source, options), random.Random(seed)
    name = dict(zip(before, rng.sample(range(999), len(before)), strict=True))
    rows = [(name[u], name[v], *x) for u, v, *x in rng.sample(rows, len(rows))]
    seeds = {name[k]: x for k, x in (options["seeds"] or {}).items()} or None
    after = evidence(rows, name.get(source, source), options | {"seeds": seeds})
    for node, x in before.items():
        assert after[name[node]] == pytest.approx(x, rel=1e-6, abs=1e-8), node


@pytest.mark.parametrize("seed", range(60))
def test_the_last_step_agrees_with_its_plain_twin(seed):
    rng = np.random.default_rng(seed)
    size = rng.choice([4, 12, 120])  # the largest has more levels than bulk steps take

    def edges(count, sources, targets):
        ends = rng.integers(sources, size=count), rng.integers(targets, size=count)
        x = rng.integers(1, 4, count) / 10 if seed % 2 else rng.lognormal(0, 2, count)
        found = Edges(*ends, x, 0 * x)
        return found[ends[0] != ends[1]].merged(size)

    praise = edges(rng.choice([1, 2, 4]) * size, size // rng.choice([1, 2]), size)
    reports = edges(3 * size, size, 3)
    reports = reports.scaled(np.full(len(reports), rng.choice([0.3, 30])))
    bound = Bound(praise.matrix(size, praise.p), np.arange(size) < 2, one_circle=False)
    plain = ({(u, v): x for u, v, x, _ in y} for y in (praise, reports))
    left = reference.bounded(next(plain), {0, 1}, next(plain))
    assert bound.cut(reports).share * reports.p == pytest.approx(list(left.values()))


@pytest.mark.filterwarnings("ignore:no edge is functional")
@pytest.mark.parametrize("seed", range(25))
def test_the_whole_rule_agrees_with_its_plain_twin(seed):
    rows, _, _ = random_case(seed)
    seeds, G = {1: 1} if seed % 2 else None, graph(rows, nx.MultiDiGraph)
    twin = reference.Robust(G, seeds)
    for node, x in evidence(rows, 0, {"robust": True, "seeds": seeds}).items():
        direct = twin.T if node == "thing" else twin.A
        if node in ("x", "thing"):
            expected = twin.totals(0, direct, twin.accepted(0, direct))[node]
            assert x == pytest.approx(expected, rel=1e-5, abs=1e-8)


def test_vouchers_who_tie_share_the_cost_though_their_circles_differ():
    # Half of the report is in a's pool and half in b's, each with room for 2 * 0.3.
    rows = [("me", "a", 0.1), ("me", "a", 0.2), ("me", "b", 0.3)]
    praise = graph(signed([*rows, ("a", "w", 9), ("b", "w", 9)]), nx.MultiDiGraph)
    edges = ebsl.EvidenceLog(praise).to_networkx()
    matrix = nx.to_scipy_sparse_array(edges, weight="p")
    bound = Bound(matrix, np.arange(4) == 0, one_circle=False)
    report = Edges(np.array([3]), np.array([0]), np.array([4.0]), np.zeros(1))
    assert 4 * bound.cut(report).share == pytest.approx([2 * 0.3 + 2 * 0.3])


def test_every_route_has_the_bound_and_says_when_it_cut():
    rows = signed(shared_puppets("me", 16))
    G = graph(rows)
    nx.set_edge_attributes(G, 1, "time")
    assert ebsl.ebsl_reputation(G, robust=True, n_jobs=2)["me"]["x"].p == pytest.approx(
        2
    )
    (x,) = ebsl.ebsl_history(G, "me", "x", times=1, robust=True).values()
    assert x.p == pytest.approx(2)
    why = ebsl.ebsl_explain(G, "me", "x", robust=True)
    assert sum(x.p for x in why) == pytest.approx(2)
    assert set(why.why_cut.values()) == {
        "limited, since their group has little praise from outside"
    }
    ax = ebsl.draw_explanation(G, "me", "x", robust=True)
    assert "little praise from outside" in " ".join(
        " ".join(x.get_text() for x in ax.texts).split()
    )


def test_a_seed_with_more_bad_than_good_speaks_only_as_far_as_it_is_praised():
    rows = [("z", "s", 1, 0), ("s", "x", 50, 0), ("t", "x", 50, 0)]
    seeds = {"z": 100, "s": (100, 101), "t": (100, 101)}
    why = ebsl.ebsl_explain(graph(rows), COMMUNITY, "x", robust=True, seeds=seeds)
    assert why.opinion.p == pytest.approx(1)
    assert "limited to the praise that they got" in why.why_cut["s"]
    assert "no more good evidence than bad" in why.why_unheard["t"]


def test_a_long_chain_of_different_amounts():
    rows = [(u, v, 2 - u / 1e4, 0) for u, v in pairwise(range(10_001))]
    row = ebsl.ebsl_reputation(graph(rows), 0, robust=True)
    assert row[1].p == 2 and (row.p <= 2).all()
