"""Programs written for a release keep working, and what they stored still opens."""

import csv
import importlib
import io
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import record
from marks import any_community_view
from networks import evidence_of
from reference import Robust

import nx_ebsl as ebsl

COMMITS = ["d010487", "eda1285", "939c14e", "ede1863"]
RELEASES = [Path(__file__).with_name(x) for x in COMMITS]
FORMAT_2, FORMAT_3, FORMAT_4 = RELEASES[1:]
#: Under eda1285's robust rule, puppets could promote their owner. So its figures for
#: these questions were wrong, and those that 939c14e recorded stand in their place.
SUPERSEDED = (
    "robust",
    "--example --community --seeds ada,ben",
    "--example --source ada --robust --functional",
)
#: In 939c14e, praise was cut as an echo even if all that came back was its own. Each
#: question has the one node whose figures changed. The plain twin gives the right ones.
MENDED = {(FORMAT_3, "--example --community --seeds ada,ben"): "fay"}
#: A reason is text for people. This one is plainer since release 0.5.0.
REWORDED = {
    "its standing comes from the one it praises": (
        "they are trusted only through the one they praise"
    )
}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda x: x.name)


def entries(name):
    """Each entry of one record as (release, key, value), from all that have it."""
    for release in RELEASES:
        path = release / f"{name}.json"
        if path.exists():
            for key, value in json.loads(path.read_text()).items():
                if not (release == FORMAT_2 and key.startswith(SUPERSEDED)):
                    yield release, key, value


def recorded(name):
    return [
        pytest.param(key, value, id=f"{release.name} {key}")
        for release, key, value in entries(name)
    ]


@pytest.fixture(scope="module")
def calls():
    return record.calls()


@pytest.mark.parametrize(("name", "then"), recorded("calls"))
def test_a_call_keeps_its_parameters_and_defaults(name, then, calls):
    now = calls[name]
    if name in ("Opinion.expectation", "Opinion.interval"):
        # None is the opinion's own base rate, which is 0.5 for all earlier programs.
        then = [[*x[:2], "None"] if x[0] == "a" else x for x in then]
    if name in ("draw_explanation", "draw_history"):
        # The ends may now be left out, where the first argument is a result.
        then = [[*x[:2], "None"] if 0 < i < 3 else x for i, x in enumerate(then)]
    if then is not None:
        positional = [x for x in then if x[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional
        assert [x for x in then if x not in now] == []
        assert all(x in then or x[2] is not None for x in now)  # new ones are optional


@pytest.mark.parametrize(("module", "names"), recorded("modules"))
def test_an_import_path_stays(module, names):
    by_attribute = ebsl
    for part in module.split(".")[1:]:
        by_attribute = getattr(by_attribute, part)
    for name in names:
        assert getattr(importlib.import_module(module), name) is getattr(ebsl, name)
        assert getattr(by_attribute, name) is getattr(ebsl, name)


@pytest.mark.parametrize(("flag", "then"), recorded("flags"))
def test_a_flag_stays(flag, then):
    now = record.flags()[flag]
    assert now["values"] == then["values"]
    assert set(now["choices"]) >= set(then["choices"])


def cells(text, form):
    """Every key and value in order, with numbers as numbers."""
    if form == "json":
        found = [x for row in json.loads(text) for pair in row.items() for x in pair]
        return [str(x) if isinstance(x, list) else x for x in found]
    found = [x for row in csv.reader(io.StringIO(text)) for x in (*row, "end of row")]
    return [float(x) if re.fullmatch(r"[\d.]+(e.\d+)?", x) else x for x in found]


@pytest.mark.parametrize(
    ("release", "line", "then"),
    [pytest.param(*x, id=f"{x[0].name} {x[1]}") for x in entries("output")],
)
def test_csv_and_json_stay(release, line, then, monkeypatch):
    monkeypatch.chdir(release)
    question, form = line.split(" --format ")
    for old, new in REWORDED.items():
        then = then.replace(old, new)
    now, then = cells(record.output(line), form), cells(then, form)
    if node := MENDED.get((release, question)):
        twin = Robust(ebsl.market_network(), {"ada": 0.5, "ben": 0.5})
        b, d, u = twin.verdicts(None, twin.A)[node]
        figures = [i for i, x in enumerate(then) if type(x) is float]
        figures = [i for i in figures if i > then.index(node)][:6]
        for i, x in zip(
            figures, (b, d, u, 2 * b / u, 2 * d / u, b + u / 2), strict=True
        ):
            then[i] = x
    assert now == pytest.approx(then, abs=1e-8)


@any_community_view
@pytest.mark.parametrize(("model", "then"), recorded("figures"))
def test_figures_stay(model, then):
    # Up to the rounding of another processor.
    assert record.figures(model) == pytest.approx(then, rel=1e-13, abs=0)


def test_a_backtest_of_the_other_rules_stays():
    # With seeds named: the default ones, where they tied, went by the order of rows.
    then = json.loads((FORMAT_2 / "backtest.json").read_text())
    for name, scores in record.backtest().items():
        assert scores == pytest.approx(then[name], rel=1e-12)


@each_release
@pytest.mark.parametrize("name", ["plain.csv", "typed.csv"])
def test_format_1_opens_and_is_still_written(release, name):
    G, H = record.stored_graphs()[name], ebsl.read_evidence(release / name)
    assert (list(H), evidence_of(H)) == (list(G), evidence_of(G))
    ebsl.write_evidence(G, file := io.BytesIO())
    assert file.getvalue() == (release / name).read_bytes()


@pytest.mark.parametrize("name", record.TIMED_FILES)
def test_format_2_opens_and_is_still_written(name):
    log = ebsl.read_log(FORMAT_2 / name)
    contents = json.loads((FORMAT_2 / "contents.json").read_text())
    assert record.rows(log) == contents[record.TIMED_FILES[name]]
    ebsl.write_evidence(log, file := io.BytesIO())
    assert file.getvalue() == (FORMAT_2 / name).read_bytes()


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda x: x.name)
def test_pickles_of_format_2_open_whole(release):
    x = pickle.loads((release / "timed.pickle").read_bytes())
    assert record.contents(x) == json.loads((release / "contents.json").read_text())
    assert x["COMMUNITY"] is ebsl.COMMUNITY
    assert x["History"]["2024-03-02"].n == pytest.approx(2 * 5 / 7)
    assert "2024-02-15 12:00" in repr(x["History"])
    assert "forward in time" in repr(x["Backtest"])
    assert ebsl.draw_calibration(x["Backtest"]).has_data()
    assert "not heard: only bad reports arrive" in repr(x["why"])

    log = x["logs"]["dated"]
    log.add("ann", "bo", 3, time="2024-02-10")
    assert ebsl.ebsl_reputation(log.at("2024-02-20"), "ann", "bo").p == 4 + 3
    with pytest.raises(ValueError, match="soon"):
        x["logs"]["unreadable"].at("2024-02-01")


def with_mended_total(table):
    """Until ede1863, an explanation's total left out kim's 10 and lee's 10."""
    wrong = "total         1.000       0.000          1.000  0.000"
    right = "total        21.000       0.000          1.000  0.000"
    lines = table.split("\n")
    if wrong not in lines:
        return table
    lines.remove(wrong)
    return "\n".join([*lines, right])


@pytest.mark.parametrize("release", RELEASES[2:], ids=lambda x: x.name)
def test_pickles_of_format_3_open_whole(release):
    x = pickle.loads((release / "cases.pickle").read_bytes())
    then = json.loads((release / "cases.json").read_text())
    then["printed"] = [with_mended_total(text) for text in then["printed"]]
    assert record.case_contents(x) == then
    assert x["Opinion"].expectation() == pytest.approx((6 + 0.25 * 3) / 11)
    assert x["rings"].to_pandas().members.tolist() == [["sam", "kim", "lee"]]


def test_a_file_with_topics_opens_and_is_still_written():
    log = ebsl.read_log(FORMAT_4 / "topics.csv")
    assert record.rows(log) == json.loads((FORMAT_4 / "models.json").read_text())["log"]
    ebsl.write_evidence(log, file := io.BytesIO())
    assert file.getvalue() == (FORMAT_4 / "topics.csv").read_bytes()


def test_pickles_of_format_4_open_whole():
    x = pickle.loads((FORMAT_4 / "models.pickle").read_bytes())
    then = json.loads((FORMAT_4 / "models.json").read_text())
    assert record.model_contents(x) == then
    figures = json.loads((FORMAT_4 / "model_figures.json").read_text())
    for name, now in record.model_figures(x).items():
        assert now == pytest.approx(figures[name], rel=1e-13, abs=0)
    assert x["row"].ranked()[-1][0] == "cy"
    assert "blocked" in repr(x["row"])

    on_cars = x["models"]["on a topic"]
    assert ebsl.ebsl_reputation(on_cars, "ann", "bo", half_life=None).p == 6
    assert ebsl.ebsl_reputation(on_cars, "ann", "bo", topic="films").n == 2


def test_votes_with_no_referrals_are_answered_as_in_eda1285(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("votes.csv").write_text("a,x,1\nb,x,-1\nb,y,1\n")
    ask = "votes.csv --kind functional --format json"
    found = json.loads(record.output(f"{ask} --community"))
    assert [x["target"] for x in found] == ["y", "x"]
    assert found[0]["p"] == found[1]["n"] > 0
    assert json.loads(record.output(f"{ask} --source a --robust"))[0]["p"] == 1
    assert json.loads(record.output(f"{ask} --rings")) == []
    record.output(f"{ask} --html votes.html")
    assert Path("votes.html").stat().st_size


@pytest.mark.parametrize(("cls", "count"), [(nx.DiGraph, 1), (nx.Graph, 2)])
def test_a_gexf_type_that_is_no_direction_is_a_column(cls, count, tmp_path):
    """Release eda1285 read one edge of a directed graph, and 939c14e two."""
    nx.write_gexf(cls([("a", "b", {"type": "friend"})]), path := tmp_path / "x.gexf")
    assert list(ebsl.read_evidence(path).edges) == [("a", "b"), ("b", "a")][:count]
    assert ebsl.read_evidence(path, values={"friend": 3})["a"]["b"]["p"] == 3


@each_release
def test_pickles_open_whole(release):
    x = pickle.loads((release / "results.pickle").read_bytes())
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


@each_release
def test_pickles_open_before_the_package_is_imported(release):
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['Opinion'].p)"
    with (release / "results.pickle").open("rb") as file:
        assert (
            subprocess.check_output([sys.executable, "-c", code], stdin=file).strip()
            == b"6.0"
        )
