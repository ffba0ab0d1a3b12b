"""Programs written for a release keep working, and what they stored still opens."""

import csv
import importlib
import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import record
from networks import evidence_of

import nx_ebsl as ebsl

RELEASE = Path(__file__).with_name("d010487")


def recorded(name):
    return json.loads((RELEASE / f"{name}.json").read_text())


@pytest.mark.parametrize(("name", "then"), recorded("calls").items())
def test_a_call_keeps_its_parameters_and_defaults(name, then):
    now = record.calls()[name]
    if then is not None:
        positional = [x for x in then if x[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional
        assert [x for x in then if x not in now] == []
        assert all(x in then or x[2] is not None for x in now)  # new ones are optional


@pytest.mark.parametrize(("module", "names"), recorded("modules").items())
def test_an_import_path_stays(module, names):
    by_attribute = ebsl
    for part in module.split(".")[1:]:
        by_attribute = getattr(by_attribute, part)
    for name in names:
        assert getattr(importlib.import_module(module), name) is getattr(ebsl, name)
        assert getattr(by_attribute, name) is getattr(ebsl, name)


def test_the_flags_stay():
    now = record.flags()
    for flag, then in recorded("flags").items():
        assert now[flag]["values"] == then["values"], flag
        assert set(now[flag]["choices"]) >= set(then["choices"]), flag


def cells(text, form):
    """Every key and value in order, with numbers as numbers."""
    if form == "json":
        found = [x for row in json.loads(text) for pair in row.items() for x in pair]
        return [str(x) if isinstance(x, list) else x for x in found]
    found = [x for row in csv.reader(io.StringIO(text)) for x in (*row, "end of row")]
    return [float(x) if x[:1].isdigit() else x for x in found]


@pytest.mark.parametrize(
    ("line", "then"), recorded("output").items(), ids=lambda x: x[:70]
)
def test_csv_and_json_stay(line, then):
    form = line.split()[-1]
    assert cells(record.output(line), form) == pytest.approx(
        cells(then, form), abs=1e-8
    )


@pytest.mark.parametrize("name", ["plain.csv", "typed.csv"])
def test_format_1_opens_and_is_still_written(name):
    G, H = record.stored_graphs()[name], ebsl.read_evidence(RELEASE / name)
    assert (list(H), evidence_of(H)) == (list(G), evidence_of(G))
    ebsl.write_evidence(G, file := io.BytesIO())
    assert file.getvalue() == (RELEASE / name).read_bytes()


def test_pickles_open_whole():
    x = pickle.loads((RELEASE / "results.pickle").read_bytes())
    assert all(type(value) is getattr(ebsl, name) for name, value in x.items())
    assert (*x["Opinion"], x["Opinion"].p, x["Opinion"].c) == (
        6 / 11,
        2 / 11,
        3 / 11,
        6,
        3,
    )

    row, matrix = x["OpinionMap"], x["OpinionMatrix"]
    assert (row["P"].p, row["P"].n) == pytest.approx((4.16527, 37.48744), abs=1e-5)
    assert row.ranked() == [("P", row["P"])] and row.iterations > 0
    assert matrix[1][2] == ebsl.Opinion.from_evidence(400, 300)
    assert matrix.to_numpy().shape == (7, 7, 3) and len(matrix.to_pandas()) == 49

    explanation = x["Explanation"]
    assert explanation[0] == x["Contribution"]
    assert (explanation[0].path, explanation[0].reported_n) == (
        ["ada", "cleo", "fay"],
        19,
    )
    assert explanation.unheard == ["hal"] and len(explanation.to_pandas()) == 2
    assert "ada → cleo → fay" in repr(explanation) and explanation._repr_html_()

    assert x["Comparison"]["flow_based"] == pytest.approx(0.4009, abs=5e-5)
    assert "0.4009" in repr(x["Comparison"]) and not x["Comparison"].notes
    assert x["Pruning"].dropped == [(4, 5)]
    assert nx.has_path(x["Pruning"].graph, 1, "P")


def test_pickles_open_before_the_package_is_imported():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['Opinion'].p)"
    with (RELEASE / "results.pickle").open("rb") as file:
        assert (
            subprocess.check_output([sys.executable, "-c", code], stdin=file).strip()
            == b"6.0"
        )
