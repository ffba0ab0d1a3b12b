"""Record what the installed release promises: python record.py FOLDER

Run it once for a release, with that release and its oldest dependencies installed, so
that the pickles open under every NumPy that we support. Never edit what it wrote.
"""

import contextlib
import importlib
import inspect
import io
import json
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
]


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
                found[f"{name}.{member}"] = parameters(x) if ours else None
    return found


def modules():
    names = (x.name for x in pkgutil.walk_packages(ebsl.__path__, "nx_ebsl."))
    found = {x: getattr(importlib.import_module(x), "__all__", None) for x in names}
    return {name: public for name, public in found.items() if public}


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


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    lines = [f"--example {x} --format {y}" for x in QUESTIONS for y in ("csv", "json")]
    for name, record in {
        "calls": calls(),
        "modules": modules(),
        "flags": flags(),
        "output": {line: output(line) for line in lines},
    }.items():
        rows = (f"{json.dumps(k)}: {json.dumps(v)}" for k, v in record.items())
        (folder / f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")
    (folder / "results.pickle").write_bytes(pickle.dumps(results(), protocol=4))
    for name, G in stored_graphs().items():
        ebsl.write_evidence(G, folder / name)
