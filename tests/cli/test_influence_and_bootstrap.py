"""--influence and --bootstrap."""

import csv
import io
import json
import sys
from pathlib import Path

import pytest
from running import command_runner

import nx_ebsl as ebsl
from nx_ebsl._cli.answers import base

run = pytest.fixture(command_runner, name="run")

RATINGS = """from,to,rating
me,=ana,6
me,bob,4
=ana,cat,5
me,dev,2
cat,dev,-30
dev,eve,5
zed,dev,-9
"""
DEV = "w.csv --source me --target dev"
# dev has 2 good, and 30 bad at cat's weight of 3.75 / 5.75.
BLAME = 30 * 3.75 / 5.75
AS_IT_IS = 3 / (4 + BLAME)


@pytest.fixture(autouse=True)
def ratings(run):
    Path("w.csv").write_text(RATINGS)


def as_csv(run, line):
    return list(csv.DictReader(io.StringIO(run(f"{line} --format csv")[1])))


def as_json(run, line):
    status, out, err = run(f"{line} --format json")
    assert status == 0, err
    return json.loads(out)


def test_influence_in_each_format(run):
    ask = f"{DEV} --influence --top 4"
    pairs = [["me", "=ana"], ["=ana", "cat"], ["cat", "dev"], ["me", "dev"]]
    changes = [0.75 - AS_IT_IS] * 3 + [1 / (2 + BLAME) - AS_IT_IS]
    records = as_json(run, ask)
    assert [x["removed"] for x in records] == pairs
    assert [x["change"] for x in records] == pytest.approx(changes)

    rows = as_csv(run, ask)
    assert [(x["rater"], x["rated"]) for x in rows[:2]] == [
        ("me", "'=ana"),
        ("'=ana", "cat"),
    ]
    assert [float(x["change"]) for x in rows] == pytest.approx(changes)
    assert "expectation is 0.1273; tried 7 of 7" in run(f"{ask} --format csv")[2]

    lines = run(ask)[1].splitlines()
    assert lines[2].split()[:5] == ["me", "→", "=ana", "+0.6227", "0.7500"]
    assert lines[6] == "Complete: tried 7 of 7 pairs."


def test_influence_by_node_and_on_edited_ratings(run):
    rows = as_csv(run, f"{DEV} --influence --by node --top 2")
    assert [(x["node"], x["expectation"]) for x in rows] == [
        ("'=ana", "0.75"),
        ("cat", "0.75"),
    ]
    (first,) = as_json(run, f"{DEV} --influence --top 1 --remove-nodes cat")
    assert (first["removed"], first["change"]) == (["me", "dev"], -0.25)


def test_influence_lists_all_of_a_long_top_and_says_if_not_all_were_tried(run):
    rows = [f"me,u{i},{i + 1}\nu{i},t,1\n" for i in range(200)]
    Path("wide.csv").write_text("from,to,rating\n" + "".join(rows))
    ask = "wide.csv --source me --target t --influence"
    assert run(f"{ask} --top 60")[1].count("→") == 60
    assert "one that matters may be missing" in run(f"{ask} --format csv")[2]
    assert "tried 400 of 400 removals\n" in run(f"{ask} --format csv --exhaustive")[2]


def test_the_bootstrap_is_that_of_seed_0_in_each_format(run):
    expected = ebsl.ebsl_bootstrap(ebsl.read_log("w.csv"), "me", n_resamples=30, seed=0)
    ask = "w.csv --source me --bootstrap --n-resamples 30"
    records = as_json(run, f"{ask} --n-jobs 1")
    assert records == as_json(run, f"{ask} --n-jobs 2")
    by_node = {x["node"]: x for x in expected.to_dict()["records"]}
    assert {x["node"]: x for x in records} == by_node
    assert records[0]["node"] == "dev"  # the one verdict that can turn
    assert records[0]["expectation"] == pytest.approx(AS_IT_IS)

    table = run(f"{ask} --top 3")[1]
    assert table == expected.to_string(3) + "\n"
    in_table = [line.split()[0] for line in table.splitlines()[2:5]]
    rows = as_csv(run, f"{ask} --top 3")
    assert [x["node"].lstrip("'") for x in rows] == in_table
    assert as_csv(run, f"{ask} --top 0") == []
    assert run(f"{ask} --top 0 --format csv")[1].strip().split(",") == list(rows[0])

    assert as_json(run, f"{ask} --target eve") == [by_node["eve"]]
    caption, line = run(f"{ask} --target dev")[1].splitlines()
    assert caption.endswith("95% intervals from 30 resamples")
    dev = expected["dev"]
    assert f"expectation 0.1273, from {dev.low:.4f} to {dev.high:.4f}" in line
    assert "dev is blocked" in run(f"{ask} --target dev --blocked dev")[1]


def test_the_bootstrap_is_about_the_kind_of_trust_that_the_list_has(run):
    ask = "--example --source ada --bootstrap --n-resamples 3"
    assert {x["trust"] for x in as_json(run, ask)} == {"referral"}
    assert {x["trust"] for x in as_json(run, f"{ask} --functional")} == {"functional"}


@pytest.mark.parametrize("question", ["--influence", "--bootstrap --n-resamples 5"])
def test_a_picture_and_a_progress_bar(run, monkeypatch, question):
    status, _, err = run(f"{DEV} {question} --plot p.svg")
    assert status == 0
    assert "dev" in Path("p.svg").read_text("utf-8")
    assert "%|" not in err
    monkeypatch.setattr(base, "_MANY_SOLVES", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "%|" in run(f"{DEV} {question}")[2]


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        (
            "--source me --influence",
            2,
            "--community, and --target",
        ),
        ("--source me --target dev --influence --top 0", 2, "--top of 1 or more"),
        ("--source me --by node", 2, "--by needs --influence"),
        ("--source me --no-exhaustive", 2, "--exhaustive needs --influence"),
        ("--source me --target dev --influence --track-record", 2, "with --influence"),
        ("--source me --target dev --influence --explain", 2, "only one of"),
        ("--target dev --bootstrap", 2, "--bootstrap needs --source"),
        ("--source me --bootstrap --track-record", 2, "not go with --bootstrap"),
        ("--source me --bootstrap --format gexf", 2, "answer to --bootstrap"),
        ("--source me --n-resamples 5", 2, "--n-resamples needs --bootstrap"),
        ("--source me --bootstrap --n-resamples 0", 2, "--n-resamples must be"),
        ("--source me --bootstrap --n-resamples 9000000000", 1, "with --n-resamples"),
        ("--source me --target nobody --bootstrap", 1, "'nobody'"),
    ],
)
def test_mistakes_are_named(run, flags, status, cause):
    found, out, err = run(f"w.csv {flags}")
    assert (found, out) == (status, "")
    assert cause in err


def test_a_target_of_the_other_kind_is_refused_before_the_resamples(run):
    status, _, err = run("--example --source ada --target ben --functional --bootstrap")
    assert status == 1
    assert "'ben'" in err


def test_an_order_has_no_effect(run):
    for question in ("--influence", "--bootstrap --n-resamples 2"):
        assert "--worst has no effect" in run(f"{DEV} {question} --worst")[2]
