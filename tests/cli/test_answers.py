"""What the single kinds of question print."""

import json
from pathlib import Path

import pytest
from running import command_runner

import nx_ebsl as ebsl
from nx_ebsl._cli import question

run = pytest.fixture(command_runner, name="run")

TIMED = "from,to,rating,time\na,b,8,2024-01-02\nb,c,-3,2024-01-02\na,b,8,2024-02-01\n"


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--source a",
        "--source a --target c",
        "--source a --count-raters",
        "--target c",
        "--community",
    ],
)
def test_a_table_says_blocked_in_the_place_of_evidence_that_nobody_gave(run, flags):
    lines = run(f"log.csv --blocked c {flags}")[1].splitlines()
    header = next(line.split() for line in lines if line.startswith("source"))
    rows = [line.split() for line in lines if line.split()[1] == "c"]
    assert rows
    assert all(row[header.index("n")] == row[-1] == "blocked" for row in rows)
    # No rating has more than 4 bad, and c = 2, so the least power of ten above is 10.
    records = json.loads(run(f"log.csv --blocked c {flags} --format json")[1])
    assert {x["n"] for x in records if x["target"] == "c"} == {10 * 100}


def test_a_blocked_target_has_no_tally(run):
    heading = run("log.csv --blocked c --target c")[1].splitlines()[0]
    assert heading == "c is blocked, whatever others say"


def test_a_known_cheat_keeps_the_evidence_that_was_given(run):
    out = run("log.csv --source a --target c --seeds c=-10")[1]
    assert out.splitlines()[1].split()[6:] == [
        "13.000",
        "0.3333",
        "a",
        "known",
        "cheat",
    ]


def test_since_a_time_after_the_last_rating(run):
    Path("t.csv").write_text(TIMED)
    ask = "t.csv --source a --target b --since 2024-03-02 --format json"
    (change,) = json.loads(run(ask)[1])
    assert change["change"] == 0

    status, out, err = run(f"{ask} --half-life 30d")
    assert (status, out) == (1, "")
    assert "later than the last rating (2024-02-01" in err
    assert "--until" in err

    # The two ratings are then 30 and 60 days old, and later 60 and 90.
    (change,) = json.loads(run(f"{ask} --half-life 30d --until 2024-04-01")[1])
    assert (change["before_p"], change["after_p"]) == pytest.approx((6, 3))
    assert change["change"] == pytest.approx(4 / 5 - 7 / 8)


def test_since_is_checked_against_until_also_at_time_0(run):
    Path("t.csv").write_text("from,to,rating,round\na,b,8,-2\na,b,8,3\n")
    assert "later than --until" in run("t.csv --source a --since 0 --until -1")[2]


def test_a_view_that_judges_few_things_is_told_once_with_flags(run, data):
    votes = data / "crowd-product-votes.csv"
    err = run("--kind functional --track-record --community", votes)[2]
    (warning,) = [line for line in err.splitlines() if "warning" in line]
    assert "no evidence for 5,728 of 8,315" in warning
    assert "--no-robust" in warning
    assert "robust=" not in warning


@pytest.mark.parametrize(
    ("flags", "robust"),
    [
        ("--source a", None),
        ("--source a --no-robust", False),
        ("--source a --robust", True),
        ("--community", True),
        ("--community --no-robust", False),
        ("--rings", True),
    ],
)
def test_the_model_is_told_of_robust_only_if_somebody_chose(
    run, monkeypatch, flags, robust
):
    given = {}

    def model(log, **settings):
        given.update(settings)
        return ebsl.TrustModel(log, **settings)

    monkeypatch.setattr(question, "TrustModel", model)
    assert run(f"log.csv {flags}")[0] == 0
    assert given.get("robust") is robust


@pytest.mark.parametrize(
    "flags",
    [
        "--source a --target c --explain",
        "--source a --since 2024-01-15",
        "--target c --since 2024-01-15",
    ],
)
def test_explanations_and_changes_say_blocked_too(run, flags):
    Path("t.csv").write_text(TIMED)
    out = run(f"t.csv --blocked c {flags}")[1]
    assert "blocked" in out
    assert "000.000" not in out
