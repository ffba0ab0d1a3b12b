"""The worked calculation, checked as a student would: from its printed numbers."""

import json
import math
import pickle
import re
from itertools import islice

import networkx as nx
import numpy as np
import pytest
import reference
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from networks import (
    OSCILLATOR,
    RULES,
    TWO_CAMPS,
    chain,
    evidence_of,
    graph,
    mutual,
    trust_networks,
)

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, Opinion, TrustModel, worked_steps

SOLVERS = {"referral": ebsl.ebsl_reputation, "functional": ebsl.ebsl_functional_trust}
NUMBER = r"\d[\d.]*(?:e[-+]\d+)?"
SL = {"method": "sl_canonical"}
pytestmark = pytest.mark.filterwarnings("ignore:the community's view has no evidence")


def about(expected):
    """Equals what agrees with `expected` as far as five printed digits can."""
    return pytest.approx(expected, rel=4e-4, abs=1e-90)


def calculate(text):
    """The value of a printed calculation, in which brackets may hold a vector."""
    text = re.sub(r" (from \S+|as a seed)", "", text)
    text = re.sub(rf"\(({NUMBER}(, {NUMBER})+)\)", r"np.array([\1])", text)
    text = re.sub(f"√({NUMBER})", r"math.sqrt(\1)", text)
    text = text.replace("×", "*").replace("−", "-")
    return np.asarray(eval(text, {"np": np, "math": math})).tolist()


class EbslChecker:
    """Follows a calculation line by line. It knows only the edges, `c` and `g`."""

    def __init__(self, G, target, trust, c=2, g="belief", theta=None):
        self.edges = {(str(u), str(v), k): x for (u, v, k), x in evidence_of(G).items()}
        self.target = str(target)
        self.trust = trust
        self.c = c
        self.g = reference.Model(G, g, c, theta).g
        self.weights = {}
        self.passed = {}

    def check(self, steps):
        part = None
        for step in steps:
            if step.part != part:
                part = step.part
                self.last_round = dict(self.weights)
            who, _, figure = step.figure.rpartition(": ")
            who = who or re.match(r"(?:Observer|Witness|Verdict on) ([^,]+)", part)[1]
            getattr(self, figure.split()[0])(step, who)
        assert steps[-1].part == f"Verdict on {self.target}"

    def evidence(self, step, who):
        if step.part.startswith("Observer"):
            self.passed["as a seed", who, "referral"] = step.value
            return
        kind = self.trust if step.part.startswith("Verdict") else "referral"
        parts = {u: x for (u, v, k), x in self.passed.items() if (v, k) == (who, kind)}
        if step.part.startswith("Round"):
            for (u, v, k), report in self.edges.items():
                if (v, k) == (who, kind) and u != v and self.last_round.get(u):
                    parts[u] = self.last_round[u] * np.array(report)
        total = np.sum([(0, 0), *parts.values()], axis=0).tolist()
        assert step.value == pytest.approx(total, rel=1e-7, abs=1e-90)
        if "(" in step.calculation:
            assert calculate(step.calculation) == about(total)
        self.last_evidence = step.value

    def opinion(self, step, who):
        assert step.value == pytest.approx(
            reference.opinion(*self.last_evidence, self.c)
        )
        assert calculate(step.calculation) == about(list(step.value))
        self.last_opinion = step.value

    def weight(self, step, who):
        stated = {
            "one's own evidence counts in full": 1,
            "after all rounds": step.value,
        }
        stated |= dict.fromkeys(["blocked", "a known cheat", "beyond the cutoff"], 0)
        stated["no trusted seed is left"] = 0
        if step.calculation in stated:
            assert step.value == stated[step.calculation]
        else:
            expected = self.g(self.last_opinion)
            assert step.value == pytest.approx(expected, rel=1e-7, abs=1e-90)
            if step.calculation[0] not in "bg":
                assert calculate(step.calculation) == about(step.value)
        if step.part == "The limit":
            self.weights[who, "assumed"] = step.value
        elif step.part.startswith("Witness"):
            assert step.value == self.weights.get((who, "assumed"), step.value)
        self.weights[who] = step.value

    def passes(self, step, who):
        target = step.figure.partition("passes to ")[2].removesuffix(" as a thing")
        kinds = ["functional"] if step.figure.endswith("as a thing") else ["referral"]
        if target == self.target and not self.is_target_a_witness:
            kinds = [self.trust]
        key = who, target, kinds[0]
        expected = [self.weights[who] * amount for amount in self.edges[key]]
        assert key not in self.passed
        assert step.value == pytest.approx(expected, rel=1e-9, abs=0)
        assert calculate(step.calculation) == about(expected)
        self.passed[key] = step.value


def check_ebsl(G, source, target, trust="referral", **options):
    steps = worked_steps(G, source, target, trust=trust, **options)
    answer = SOLVERS[trust](G, source, target, robust=False, **options)
    assert steps.opinion == answer and steps[-1].value == tuple(answer)
    if len(steps) > 1:
        rule = {name: options[name] for name in options.keys() & {"g", "c", "theta"}}
        checker = EbslChecker(G, target, trust, **rule)
        witnesses = {re.sub(",.*", "", step.part) for step in steps}
        checker.is_target_a_witness = f"Witness {target}" in witnesses
        checker.check(steps)
        assert "roughly" not in str(steps)
    return steps


def check_sl(G, source, target, **options):
    steps = worked_steps(G, source, target, **SL, **options)
    answer = ebsl.sl_trust(G, source, target, **options)
    assert steps.opinion == answer and steps[-1].value == tuple(answer)
    named = {"no path leads there": reference.U}
    lines = {}
    for step in steps[:-1]:
        if step.calculation == "(b, d, u)":
            assert step.value == (lines["b"], lines["d"], lines["u"])
            _, _, x, operator, y, *more = step.part.split()
            x, y = named.pop(x), named.pop(y)  # so each is used only once
            if operator == "⊗" and "w" in lines:
                x = (lines["w"], 1 - lines["w"], 0)
            if not more and (operator == "⊗" or x[2] + y[2] > 0):
                operation = reference.otimes if operator == "⊗" else reference.consensus
                assert step.value == pytest.approx(operation(x, y), abs=1e-12)
            lines = {}
        elif re.match(r"[\d(]", step.calculation):
            assert np.array(step.value).tolist() == about(calculate(step.calculation))
        if isinstance(step.value, tuple):
            named[step.figure] = step.value
        else:
            lines[step.figure] = step.value
    assert steps[-1].value == named[steps[-1].calculation]
    return steps


def questions(G, data):
    """A target of G, with a kind of trust that it has."""
    u, v, kind = data.draw(st.sampled_from(sorted(evidence_of(G))))
    assume(u != v)
    return v, kind


@settings(max_examples=200)
@given(trust_networks(), st.data())
def test_each_figure_of_ebsl_follows_from_those_before_it(G, data):
    target, trust = questions(G, data)
    options = {
        "g": data.draw(st.sampled_from(RULES)),
        "c": data.draw(st.integers(1, 3)),
    }
    if options["g"] == "linear":
        options["theta"] = 9000
    options |= data.draw(
        st.fixed_dictionaries(
            {},
            optional={
                "seeds": st.sampled_from([None, {1: 3}, {1: -2}, {0: -1, 1: 2}]),
                "blocked": st.lists(st.sampled_from(list(G)), max_size=1),
                "cutoff": st.integers(1, 4),
            },
        )
    )
    source = data.draw(st.sampled_from([0, 0, 0, COMMUNITY]))
    check_ebsl(G, source, target, trust, **options)


@settings(max_examples=150)
@given(trust_networks(), st.data())
def test_each_figure_of_classic_sl_follows_from_those_before_it(G, data):
    target, trust = questions(G, data)
    by = data.draw(st.sampled_from(["belief", "expectation"]))
    source = data.draw(st.sampled_from([0, 0, COMMUNITY]))
    check_sl(G, source, target, trust=trust, by=by, c=data.draw(st.integers(1, 3)))


def test_the_papers_figures():
    G = ebsl.bridge_network()
    steps = check_ebsl(G, 1, "P", "functional")
    assert steps[-2].value == pytest.approx((4.16527, 37.48744), abs=1e-5)
    parts = list(dict.fromkeys(step.part for step in steps))
    assert parts[1:-1] == [f"Witness {node}" for node in range(2, 8)]
    classic = check_sl(G, 1, "P")
    evidence = reference.evidence(classic[-1].value)
    assert evidence == pytest.approx((0.03158, 0.28423), abs=1e-5)
    assert "It drops [4,5]" in str(classic)
    operations = [step.part for step in classic if step.calculation == "(b, d, u)"]
    assert sorted(part.split()[3] for part in operations) == list("⊕⊗⊗⊗⊗⊗⊗")


@pytest.mark.parametrize(
    ("edges", "target", "belief"),
    [
        (TWO_CAMPS, 1, 0.95906),
        (OSCILLATOR, 4, 0.24196),
        ([(0, 1, 1e-6, 0), *mutual(1, 2, 2)], 2, 0.0005),
        ([*chain(12, 1), *mutual(12, 13, 1000)], 13, 0.998),
    ],
    ids=["two camps", "oscillator", "slow ring", "sleeping ring"],
)
def test_loops_show_the_papers_first_rounds_and_the_limit(edges, target, belief):
    G = graph(edges)
    steps = check_ebsl(G, 0, target)
    assert steps.opinion.b == pytest.approx(belief, rel=1e-3)
    rows = list(islice(reference.Model(G).rows(0), 20))
    seen = []
    for step in steps:
        if step.part.startswith("Round") and step.figure.endswith("opinion"):
            node = int(step.figure.partition(":")[0])
            row = rows[int(step.part.split()[1]) - 1]
            assert step.value == pytest.approx(row[node], rel=1e-9)
            seen.append(node)
    assert len(seen) > len(set(seen))  # the evidence has been round a loop
    assert "The limit" in {step.part for step in steps}


def test_a_ring_that_no_praise_reaches_needs_no_rounds():
    G = graph([(0, 1, 5, 0), (0, 2, 0, 1), *mutual(2, 3, 1000), (2, 1, 9, 0)])
    text = str(check_ebsl(G, 0, 1))
    assert "Round" not in text and "0 × (9, 0) = (0, 0)" in text
    assert text.endswith("left out: 3.")


def test_a_node_that_is_both_a_witness_and_a_thing():
    edges = [(0, 1, 6, 0), (1, 2, 8, 0), (0, 1, 0, 3, "functional")]
    G = graph([*edges, (2, 1, 4, 0, "functional")], nx.MultiDiGraph)
    assert check_ebsl(G, 0, 1, "functional")[-2].value == (3, 3)
    assert check_ebsl(G, 0, 1, "referral")[-2].value == (6, 0)


def test_a_consensus_with_no_evidence_has_its_own_name():
    G = graph([(0, 1, 6, 0), (0, 2, 0, 3), (2, 1, 4, 0)])
    assert check_sl(G, 0, 1)[-1].calculation == "x2"


def test_a_function_as_g():
    G = ebsl.loop_network()
    steps = check_ebsl(G, 1, "P", "functional", g=lambda x: next(iter(x)) ** 2)
    assert "your function g" in str(pickle.loads(pickle.dumps(steps)))


@pytest.mark.parametrize(
    ("options", "line"),
    [
        ({"blocked": [1]}, "blocked = 0"),
        ({"seeds": {1: -1}}, "a known cheat = 0"),
        ({"cutoff": 1}, "beyond the cutoff = 0"),
        ({"blocked": [2]}, "blocked, whatever others say"),
        ({"seeds": {2: 3}}, "(3, 0) as a seed + (3, 0) from 1 = (6, 0)"),
        ({"g": "linear"}, "with theta = 6"),
    ],
)
def test_it_says_what_a_setting_does(options, line):
    G = graph([(0, 1, 6, 0), (1, 2, 4, 0)])
    assert line in str(check_ebsl(G, 0, 2, **options))


def test_where_there_is_nothing_to_calculate():
    G = graph([(0, 1, 6, 0), (2, 0, 4, 0)])
    assert "their own word = (0, 0, 1)" in str(check_ebsl(G, 0, 0))
    assert "none arrives = (0, 0)" in str(check_ebsl(G, 0, 2))
    assert "no path leads there = (0, 0, 1)" in str(check_sl(G, 0, 2))


def test_opinions_on_the_edges_even_with_no_uncertainty():
    G = nx.DiGraph()
    for witness, opinion in enumerate([(0.2, 0.8, 0), (0.6, 0.4, 0), (0.5, 0, 0.5)]):
        G.add_edge("me", witness, opinion=Opinion(1, 0, 0))
        G.add_edge(witness, "you", opinion=Opinion(*opinion))
    steps = check_sl(G, "me", "you", evidence="opinion")
    assert steps[-1].value == pytest.approx((0.4, 0.6, 0))


@pytest.mark.parametrize("method", ["ebsl", "sl_canonical"])
@pytest.mark.parametrize(
    "options",
    [
        {"topic": "a"},
        {"until": 3},
        {"latest": True},
        {"half_life": 2},
        {"count_once": True},
        {"c": 5},
    ],
)
def test_the_settings_that_choose_ratings(method, options):
    log = ebsl.EvidenceLog()
    for time, (u, v) in enumerate([(0, 1), (1, 2), (0, 1), (1, 2)], start=1):
        log.add(u, v, time + 1, 1, time=time, topic="aaab"[time - 1])
    solve = ebsl.ebsl_reputation if method == "ebsl" else ebsl.sl_trust
    steps = worked_steps(log, 0, 2, method=method, **options)
    assert steps.opinion == solve(log, 0, 2, **options) != solve(log, 0, 2)
    assert str(worked_steps(TrustModel(log, **options), 0, 2, method=method)) == str(
        steps
    )
    assert ("The ratings that count" in str(steps)) == ("c" not in options)


def test_it_says_if_a_loose_tol_leaves_the_figures_rough():
    G = ebsl.loop_network()
    steps = worked_steps(G, 1, "P", tol=0.1)
    assert steps.opinion == ebsl.ebsl_functional_trust(G, 1, "P", tol=0.1)
    assert "tol=0.1" in str(steps)
    with pytest.raises(nx.PowerIterationFailedConvergence):
        worked_steps(G, 1, "P", max_iter=2)


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        ("ebsl", "robust", True),
        ("ebsl", "relay_limit", 0.5),
        ("sl_canonical", "robust", True),
        ("sl_canonical", "g", "sqrt_belief"),
        ("sl_canonical", "seeds", [2]),
        ("sl_canonical", "blocked", [2]),
        ("sl_canonical", "cutoff", 2),
    ],
)
def test_it_refuses_by_name_what_it_cannot_write_out(method, name, value):
    G = ebsl.bridge_network()
    with pytest.raises(ValueError, match=f"cannot use the setting {name},"):
        worked_steps(TrustModel(G, **{name: value}), 1, "P", method=method)
    with pytest.raises((TypeError, ValueError), match=f"'{name}'|setting {name},"):
        worked_steps(G, 1, "P", method=method, **{name: value})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "flow"}, "method must be"),
        ({"by": "expectation"}, "by= is only for"),
        ({"by": "luck", **SL}, "by must be"),
        ({"tol": 1e-3, **SL}, "setting tol,"),
        ({"trust": "both"}, "trust must be"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        worked_steps(ebsl.bridge_network(), 1, "P", **options)


@pytest.mark.parametrize("method", ["ebsl", "sl_canonical"])
def test_the_size_limit_counts_only_what_the_verdict_rests_on(method):
    G = graph(chain(500, 9))
    assert worked_steps(G, 0, 14, method=method).opinion.b > 0
    with pytest.raises(ValueError, match=r"16 nodes and 15 edges.*ebsl_explain"):
        worked_steps(G, 0, 15, method=method)
    dense = [(u, v, 1, 0) for v in range(10) for u in range(v)][::-1]
    assert (
        worked_steps(graph(dense[:36] + dense[-4:]), 0, 9, method=method).opinion.b > 0
    )
    with pytest.raises(ValueError, match="10 nodes and 45 edges"):
        worked_steps(graph(dense), 0, 9, method=method)


@pytest.mark.parametrize("method", ["ebsl", "sl_canonical"])
def test_the_result_as_text_as_a_table_and_as_data(method):
    name = "<b>$x$\n{}"
    G = nx.relabel_nodes(ebsl.loop_network(), {2: name})
    steps = worked_steps(G, 1, "P", method=method)
    assert "<b>$x$\\n{}" in str(steps) and name not in str(steps)
    page = steps._repr_html_()
    assert page.count("<b>") == 1 and "$x$" not in page
    assert page.count("<tr>") == len(steps) + 1
    data = json.loads(json.dumps(steps.to_dict()))
    assert data["records"][-1]["value"] == list(steps.opinion)
    assert list(steps.to_pandas().itertuples(index=False)) == list(steps)
    assert steps.to_string(2).endswith(f"{len(steps) - 2} more")
    assert str(pickle.loads(pickle.dumps(steps))) == str(steps)


def test_a_long_sum_is_broken_into_lines():
    edges = [(0, k, k, 1) for k in range(1, 13)] + [(k, 13, 7, k) for k in range(1, 13)]
    lines = str(check_ebsl(graph(edges), 0, 13)).splitlines()
    assert max(map(len, lines)) <= 88
    assert sum(line.count(" from ") for line in lines) == 24
