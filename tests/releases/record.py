"""Record what the installed release promises: python record.py FOLDER

Run it once for a release, with that release and its oldest dependencies installed, so
that the pickles open under every NumPy that we support. Never edit what it wrote.
"""

import contextlib
import importlib
import inspect
import io
import json
import os
import pickle
import pkgutil
import sys
from pathlib import Path

import networkx as nx

import nx_ebsl as ebsl
from nx_ebsl._cli import arguments, main

QUESTIONS = [
    "--source ada",
    "--source ada --functional --rank-by lower_bound --top 2",
    "--target gus --g sqrt_belief",
    "--top 2 --relay-limit 0.85",
    "--source ada --target fay --c 3",
    "--source ada --target cleo --explain",
    "--source ada --target fay --compare",
    "--community --no-robust --seeds ada=1,ben=2 --worst",
    "--community --seeds ada,ben",
    "--source ada --robust --functional",
]
#: Asked of the dated log below, in a file.
TIMED_QUESTIONS = [
    "--source ann --until 2024-02-15 --half-life 30d",
    "--source ann --target cy --history",
]
#: Asked of the made-up log below, in a file.
CASE_QUESTIONS = [
    "--rings --seeds 1,2",
    "--rings --seeds 1,2 --target sam",
    "--community --seeds 1,2,sam=-10 --count-raters --top 3 --no-robust",
    "--source 4 --latest --half-life 50 --top 3",
    "--source 4 --count-once --until 120 --rank-by conflict --top 3",
    "--source 4 --target sam --explain --robust",
    "--track-record",
    "--track-record --trust referral --top 3",
    "--track-record --source 4 --top 3",
    "--track-record --target 3 --explain",
]
#: Asked of the log with topics below, in a file.
TOPIC_QUESTIONS = [
    "--source ann --topic cars",
    "--source ann --topic films --functional",
    "--source ann --topic cars --blocked cy --target dee --explain",
    "--source ann --since 2024-02-15",
]
#: The options under which `figures` are recorded.
MODELS = {
    "default": {},
    "sqrt_belief": {"g": "sqrt_belief"},
    "expectation": {"g": "expectation"},
    "linear": {"g": "linear"},
    "relay_limit": {"relay_limit": 0.85},
    "seeds": {"seeds": [1, 2]},
    "relay_limit and seeds": {"relay_limit": 0.6, "seeds": {1: 2, 2: 0.5}},
    "robust": {"robust": True},
    "robust and seeds": {"robust": True, "seeds": [1, 2]},
}


def parameters(function):
    return [
        [x.name, x.kind.name, None if x.default is x.empty else repr(x.default)]
        for x in inspect.signature(function).parameters.values()
    ]


def calls():
    """The parameters of every public function and method; None for an attribute."""
    found = {}
    for name in ebsl.__all__:
        value = getattr(ebsl, name)
        found[name] = parameters(value) if callable(value) else None
        for member in dir(value) if inspect.isclass(value) else ():
            if not member.startswith("_"):
                x = getattr(value, member)
                ours = getattr(x, "__module__", "").startswith("nx_ebsl")
                found[f"{name}.{member}"] = (
                    parameters(x) if ours and callable(x) else None
                )
    return found


def modules():
    names = (x.name for x in pkgutil.walk_packages(ebsl.__path__, "nx_ebsl."))
    found = {x: getattr(importlib.import_module(x), "__all__", None) for x in names}
    return {name: x for name, x in found.items() if x and "._" not in name}


def flags():
    return {
        flag: {"values": action.nargs, "choices": list(action.choices or ())}
        for action in arguments._parser()._actions
        for flag in action.option_strings
    }


def output(line):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main.main(line.split()) == 0
    return out.getvalue()


def made_up_log():
    """Ratings from a formula, so that no random generator has to stay as it is."""
    rows = [
        (i * i % 31, (i * 7 + i // 31) % 29, (i * 5 % 13) - 3, i) for i in range(1, 240)
    ]
    log = ebsl.EvidenceLog(
        rows, columns={"source": 0, "target": 1, "rating": 2, "time": 3}
    )
    for i in range(20):
        log.add(i, f"thing {i % 3}", i % 4, i % 3, kind="functional", time=240 + i)
    return log


def log_with_a_ring():
    log = made_up_log()
    log.add(4, "sam", 1, time=260)
    for puppet in ("kim", "lee"):
        log.add("sam", puppet, 10, time=261)
        log.add(puppet, "sam", 10, time=262)
    return log


def figures(model):
    """Evidence and weights under one of the `MODELS`, at full precision."""
    log, options = made_up_log(), MODELS[model]
    rows = [
        solve(log, source, **options)
        for source in (4, ebsl.COMMUNITY)
        for solve in (ebsl.ebsl_reputation, ebsl.ebsl_functional_trust)
    ]
    rows.append(ebsl.ebsl_history(log, 4, 7, times=4, half_life=50, **options))
    evidence = [y for row in rows for x in row.values() for y in (x.p, x.n)]
    return evidence + [x.weight for x in ebsl.ebsl_explain(log, 4, 7, **options)]


def backtest():
    result = ebsl.backtest(made_up_log(), ["sum", "ebsl"], seeds=[1, 2])
    return {name: dict(scores) for name, scores in result.items()}


def stored_logs():
    """Logs whose times came in each of the ways that a pickle keeps apart."""

    def read(text, **options):
        return ebsl.read_log(io.StringIO(text), **options)

    head = "source,target,rating"
    dated = read(
        f"{head},time\nann,bo,4,2024-01-31\nbo,cy,-2,2024-02-01T12:30:00+01:00\n"
        "ann,bo,1,2024-03-01\n"
    )
    dated.add("cy", "shop", 0.1, 3, kind="functional", time="2024-03-02")
    typed = ebsl.EvidenceLog()
    typed.add(7, "7", 1, time=3)
    typed.add(("film", 7), "=x", 0, 2, time=4.5)
    typed.add(7, "7", 2)
    return {
        "dated": dated,
        "counted and typed": typed,
        "no times": read("1,2,3\n2,1,-1\n"),
        "unix": read("1,2,3,1289241911.5\n2,1,-1,1289241941\n"),
        "day first": read(f"{head},date\na,b,1,01/02/2024\n", time_format="%d/%m/%Y"),
        "spreadsheet": read(f"{head},date\na,b,1,45322\nb,a,-2,45323\n"),
        "unreadable": read(f"{head},time\na,b,1,2024-01-31\nb,a,-2,soon\n"),
    }


def rows(log):
    """The rows of a log as text, with its times."""
    table = log.to_pandas().astype(object)
    if "topic" in table:  # pandas 3 has NaN for missing text, where pandas 2 has None
        table["topic"] = table["topic"].where(table["topic"].notna(), None)
    return [
        [x.isoformat() if hasattr(x, "isoformat") else repr(x) for x in row]
        for row in table.values.tolist()
    ]


def timed_results():
    log = made_up_log()
    return {
        "logs": stored_logs(),
        "History": ebsl.ebsl_history(stored_logs()["dated"], "ann", "cy", times=3),
        "Backtest": ebsl.backtest(log, ["sum", "ebsl"]),
        "COMMUNITY": ebsl.COMMUNITY,
        "community": ebsl.ebsl_community_reputation(log, [1, 2]),
        "why": ebsl.ebsl_explain(
            ebsl.market_network(), ebsl.COMMUNITY, "Quick Fix", seeds=["ada"]
        ),
    }


def contents(stored):
    """All that those results hold, as plain values."""
    return {
        **{name: rows(log) for name, log in stored["logs"].items()},
        "History": [[str(t), x.p, x.n] for t, x in stored["History"].items()],
        "Backtest": {name: dict(x) for name, x in stored["Backtest"].items()},
        "community": [[k, x.p, x.n] for k, x in stored["community"].items()],
        "why": [list(map(repr, vars(x).values())) for x in stored["why"]],
        "why_unheard": dict(stored["why"].why_unheard),
    }


def case_results():
    log = log_with_a_ring()
    record = ebsl.ebsl_track_record(log, known={"thing 0": True})
    return {
        "Opinion": ebsl.Opinion.from_evidence(6, 2, c=3, a=0.25),
        "rings": ebsl.ebsl_rings(log, [1, 2]),
        "record": record,
        "rater": record.explain(3),
        "thing": record.explain("thing 1"),
        "counted": ebsl.ebsl_community_reputation(log, [1, 2], count_raters=True),
        "why": ebsl.ebsl_explain(log, 4, "sam", robust=True),
        "faded": log.latest().at(200, half_life=50),
    }


def case_contents(stored):
    """All that those results hold and print, as plain values."""
    x, record = stored["Opinion"], stored["record"]
    return {
        "Opinion": [x.p, x.n, x.c, x.a],
        "rings": [list(map(repr, vars(ring).values())) for ring in stored["rings"]],
        "record": [
            [k, y.p, y.n]
            for row in (record.raters, record.things)
            for k, y in row.items()
        ],
        "counted": stored["counted"].to_pandas().values.tolist(),
        "faded": rows(stored["faded"]),
        "printed": [
            *(
                repr(stored[name])
                for name in ("rings", "record", "rater", "thing", "why")
            ),
            repr(record.explain(3)),
        ],
    }


def log_with_topics():
    log = ebsl.EvidenceLog()
    log.add("ann", "bo", 6, time="2024-01-10", topic="cars")
    log.add("ann", "bo", 0, 2, time="2024-01-20", topic="films")
    log.add("ann", "cy", 4, time="2024-02-01")
    log.add("bo", "dee", 5, 1, time="2024-02-10", topic="cars")
    log.add("cy", "dee", 0, 3, time="2024-03-01", topic="=cars, old")
    log.add("cy", "Alien", 9, 1, kind="functional", time="2024-03-05", topic="films")
    return log


def stored_models():
    """Models of a log and of a graph, with every kind of setting."""
    market = ebsl.market_network()
    measured = ebsl.ebsl_reputation(market, "ada")
    on_cars = ebsl.TrustModel(log_with_topics(), topic="cars", half_life=("30d", None))
    return {
        "on a topic": on_cars,
        "of the past": on_cars.replace(until="2024-02-15", latest=True, g="linear"),
        "robust": ebsl.TrustModel(
            log_with_a_ring(), robust=True, seeds={1: 2, 2: 1, "sam": -10}, blocked=[3]
        ),
        "of a graph": ebsl.TrustModel(market, c=3, count_once=True, relay_limit=0.6),
        "measured seeds": ebsl.TrustModel(market, seeds=measured, g="sqrt_belief"),
    }


def model_results():
    model = ebsl.TrustModel(log_with_topics())
    earlier = ebsl.ebsl_reputation(model, "ann", until="2024-02-15")
    return {
        "models": stored_models(),
        "log": log_with_topics(),
        "Changes": ebsl.ebsl_reputation(model, "ann").changes_from(earlier),
        "row": ebsl.ebsl_reputation(model, "ann", blocked=["cy"], count_raters=True),
        "why": ebsl.ebsl_explain(model, "ann", "dee", blocked=["cy"]),
    }


def model_figures(stored):
    """For each model, the evidence that its first user holds."""
    found = {}
    for name, model in stored["models"].items():
        source = model.users[0]
        row = ebsl.ebsl_reputation(model, source)
        found[name] = [y for x in row.values() for y in (x.p, x.n)]
    return found


def model_contents(stored):
    """All else that those results hold, as plain values."""
    return {
        "models": [repr(model) for model in stored["models"].values()],
        "log": rows(stored["log"]),
        "Changes": stored["Changes"].to_pandas().values.tolist(),
        "row": stored["row"].to_pandas().values.tolist(),
        "why": [[x.witness, x.p, x.n, x.weight, x.path] for x in stored["why"]],
        "why_unheard": dict(stored["why"].why_unheard),
    }


def results():
    G = ebsl.bridge_network()
    explanation = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
    return {
        "Opinion": ebsl.Opinion.from_evidence(6, 2, c=3),
        "OpinionMap": ebsl.ebsl_functional_trust(G, 1),
        "OpinionMatrix": ebsl.ebsl_reputation(G),
        "Explanation": explanation,
        "Contribution": explanation[0],
        "Comparison": ebsl.compare_methods(G, 1, "P"),
        "Pruning": ebsl.sl_pruning(G, 1, "P"),
    }


def stored_graphs():
    plain, typed = nx.DiGraph(), nx.MultiDiGraph()
    plain.add_edge("shop|good|1x", "a;b", p=1 / 3, n=0, kind="functional")
    plain.add_edge("source", 'Zoë "Z", Jr', p=0, n=1e18, kind="referral")
    typed.add_edge(7, "7", p=0.1, n=0, kind="referral")
    typed.add_edge(7, "7", p=1, n=2, kind="functional")
    typed.add_edge(("film", 7), 2.5, p=1289241911, n=20240131, kind="referral")
    typed.add_nodes_from(["=alone", " ", "a\nb"])
    return {"plain.csv": plain, "typed.csv": typed}


TIMED_FILES = {"dated.csv": "dated", "counted.csv": "counted and typed"}

if __name__ == "__main__":
    os.chdir(sys.argv[1])
    for name, G in stored_graphs().items():
        ebsl.write_evidence(G, name)
    for name, log in TIMED_FILES.items():
        ebsl.write_evidence(stored_logs()[log], name)
    Path("results.pickle").write_bytes(pickle.dumps(results(), protocol=4))
    Path("timed.pickle").write_bytes(pickle.dumps(timed_results(), protocol=4))
    Path("cases.pickle").write_bytes(pickle.dumps(case_results(), protocol=4))
    ebsl.write_evidence(log_with_a_ring(), "ring.csv")
    Path("models.pickle").write_bytes(pickle.dumps(model_results(), protocol=4))
    ebsl.write_evidence(log_with_topics(), "topics.csv")
    questions = [f"--example {x}" for x in QUESTIONS]
    questions += [f"dated.csv {x}" for x in TIMED_QUESTIONS]
    questions += [f"ring.csv {x}" for x in CASE_QUESTIONS]
    questions += [f"topics.csv {x}" for x in TOPIC_QUESTIONS]
    lines = [f"{x} --format {y}" for x in questions for y in ("csv", "json")]
    for name, record in {
        "calls": calls(),
        "modules": modules(),
        "flags": flags(),
        "output": {line: output(line) for line in lines},
        "figures": {model: figures(model) for model in MODELS},
        "backtest": backtest(),
        "contents": contents(timed_results()),
        "cases": case_contents(case_results()),
        "models": model_contents(model_results()),
        "model_figures": model_figures(model_results()),
    }.items():
        pairs = (f"{json.dumps(k)}: {json.dumps(v)}" for k, v in record.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(pairs) + "\n}\n")
