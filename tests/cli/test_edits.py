"""--add-edges, --remove-edges, --remove-nodes and --cutoff."""

import csv
import io
import json
from pathlib import Path

import pytest
from running import command_runner

run = pytest.fixture(command_runner, name="run")

HEADER = "from,to,rating\n"
ROWS = [
    "me,ana,6",
    "me,bob,4",
    "ana,cat,5",
    "me,dev,2",
    "cat,dev,-30",
    "dev,eve,5",
    "zed,dev,-9",
]
# me holds 6 * 5 / 8 = 3.75 in favour of cat, so cat's weight is 3.75 / 5.75.
BLAME = 30 * 3.75 / 5.75
DEV = "w.csv --source me --target dev"


def write(name, rows, header=HEADER):
    Path(name).write_text(header + "".join(f"{row}\n" for row in rows))


@pytest.fixture(autouse=True)
def files(run):
    write("w.csv", ROWS)
    write("more.csv", ["bob,dev,9"])


def records(run, line, *more):
    status, out, err = run(f"{line} --format json", *more)
    assert status == 0, err
    return json.loads(out)


def after(run, line, *more):
    (change,) = records(run, line, *more)
    return change["after_p"], change["after_n"]


@pytest.mark.parametrize(
    ("edit", "evidence"),
    [
        ("--remove-edges me,ana", (2, 0)),
        ("--remove-edges me,dev", (0, BLAME)),
        ("--remove-edges me,dev cat,dev", (0, 0)),
        ("--remove-edges me,dev --remove-edges cat,dev me,dev", (0, 0)),
        ("--remove-nodes cat", (2, 0)),
        ("--remove-nodes zed,bob", (2, BLAME)),
        ("--add-edges more.csv", (8, BLAME)),
        ("--add-edges more.csv --remove-nodes ana --remove-edges me,dev", (6, 0)),
    ],
)
def test_an_edit_lists_what_changes(run, edit, evidence):
    (change,) = records(run, f"{DEV} {edit}")
    assert (change["before_p"], change["before_n"]) == pytest.approx((2, BLAME))
    assert (change["after_p"], change["after_n"]) == pytest.approx(evidence)
    p, n = evidence
    assert change["change"] == pytest.approx((p + 1) / (p + n + 2) - 3 / (4 + BLAME))


def test_the_list_in_each_format(run):
    ask = "w.csv --source me --remove-nodes cat"
    _, table, err = run(f"{ask} --top 2")
    assert [line.split()[:2] for line in table.splitlines()[2:]] == [
        ["dev", "+0.6227"],
        ["cat", "-0.3261"],
    ]
    assert "what if: 1 node removed" in err
    rows = list(csv.DictReader(io.StringIO(run(f"{ask} --format csv")[1])))
    assert [{key: str(x[key]) for key in x} for x in records(run, ask)] == rows


def test_with_only_a_target_it_lists_the_observers(run):
    changes = records(run, "w.csv --target dev --remove-edges cat,dev")
    assert {x["node"] for x in changes if x["change"]} == {"me", "ana", "cat"}


@pytest.mark.parametrize(
    "question",
    [
        "--source me --target dev --explain",
        "--community --seeds me --target dev --explain",
        "--source me --target dev --compare",
        "--source me --target dev --history",
        "--source me --since 3",
        "--rings",
        "--backtest",
    ],
)
def test_another_question_is_asked_of_the_changed_ratings(run, question):
    header = "from,to,rating,round\n"
    rows = [f"{row},{time}" for time, row in enumerate(ROWS * 4)]
    rows.insert(3, "me,spy,9,2")
    write("t.csv", rows, header)
    write("more.csv", ["bob,dev,9,30"], header)
    write("by hand.csv", [*rows[:3], *rows[4:], "bob,dev,9,30"], header)
    edited = records(run, f"t.csv {question} --add-edges more.csv --remove-nodes spy")
    assert edited == records(run, question, "by hand.csv")


def test_the_track_record_is_worked_out_again(run):
    votes = [f"{x},{thing},1" for x in "abc" for thing in ("tea", "jam")]
    votes += [f"{x},mud,-1" for x in "abc"]
    write("v.csv", [*votes, "a,tar,-1"])
    write("more.csv", ["d,tea,-1", "d,pie,1"])
    write("by hand.csv", [*votes, "d,tea,-1", "d,pie,1"])
    Path("known.csv").write_text("item,answer\ntar,no\npie,no\ntea,yes\n")
    ask = "--kind functional --track-record --known known.csv --trust referral"
    changes = records(run, f"v.csv {ask} --add-edges more.csv --remove-nodes tar")
    for file, side in (("v.csv", "before"), ("by hand.csv", "after")):
        expected = {x["target"]: x["b"] for x in records(run, ask, file)}
        found = {x["node"]: x[f"{side}_b"] for x in changes if x["node"] in expected}
        assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("main", "added", "new"),
    [
        (["1,2,6"], ["2,3,8"], 3),
        (["1,2,6"], ["2,3,8", "3,ann,1"], 3),  # numbers there, and text here
        (["1,2,6", "2,ann,1"], ["2,3,8"], "3"),  # and the reverse
        (["1,2,6"], ["2.0,3,8"], 3),
    ],
)
def test_added_names_match_those_of_the_log(run, main, added, new):
    write("n.csv", main)
    write("more.csv", added)
    (change,) = records(run, "n.csv --source 1 --target 3 --add-edges more.csv")
    assert change["node"] == new
    assert (change["before_p"], change["after_p"]) == (0, pytest.approx(6))


def test_added_ratings_in_another_format(run):
    write("n.csv", ["1,2,6"])
    Path("more.json").write_text('[{"source": "2", "target": "3", "rating": 8}]')
    ask = "n.csv --source 1 --target 3 --add-edges more.json"
    assert after(run, ask) == pytest.approx((6, 0))


def test_added_ratings_are_read_with_the_same_flags(run):
    header = "stars;what;who\n"
    write("s.csv", ["5;7;1"], header)
    write("more.csv", ["2;7;1", "0;7;1"], header)
    ask = "s.csv --columns who,what,stars --scale 1 5 --missing 0 --kind functional"
    ask += " --target-prefix f --source 1 --target f7 --add-edges more.csv"
    assert after(run, ask) == (1.25, 0.75)


def test_new_names_are_told_and_may_be_asked_about(run):
    write("more.csv", ["new,me,6", "Bob,dev,1"])
    ask = "w.csv --source new --target ana --add-edges more.csv"
    assert after(run, ask) == pytest.approx((4.5, 0))
    err = run(ask)[2]
    assert "what if: 2 ratings added; new to the network: new, Bob" in err
    assert "more.csv: " in err
    assert any("warning" in x and "'Bob'" in x for x in err.splitlines())


def test_beside_a_second_log_a_thing_needs_its_whole_name(run):
    write("n.csv", ["1,2,6"])
    write("films.csv", ["2,1,4"])
    ask = "n.csv --ratings films.csv --target-prefix f --source 1 --add-edges more.csv"
    write("more.csv", ["2,1,4,functional"], "from,to,rating,kind\n")
    assert "so 1 there is not 'f1'" in run(ask)[2]
    write("more.csv", ["2,f1,4,functional"], "from,to,rating,kind\n")
    assert "warning" not in run(ask)[2]
    assert after(run, ask) == pytest.approx((6, 0))


def test_advice_on_the_added_file_says_that_flags_are_shared(run):
    write("more.csv", ["bob,dev,great"])
    status, _, err = run(f"{DEV} --add-edges more.csv")
    assert status == 1
    assert "more.csv" in err
    assert "(which applies to FILE too)" in err


@pytest.mark.parametrize(
    ("text", "summary", "warning"),
    [
        ("me,dev\n", "no header, 1 row", None),
        ("# doubtful\nme dev\nme dev\n", "no header, 2 rows", None),
        ("to;from\ndev;me\n", "from 'from' to 'to', 1 row", None),
        (",source,target\n0,me,dev\n", "not used: 0", None),
        ("rater,rated,reason\nme,dev,spam\n", "not used: 'reason'", None),
        ("from,to,rating\nme,dev,2\n", "not used: 'rating'", "'rating' holds numbers"),
        ("me,dev,cat\n", "not used: 2", "holds names of nodes too"),
        ("from,to,remove\nme,dev,no\n", "not used: 'remove'", "may change what a row"),
    ],
)
def test_a_file_of_pairs_accounts_for_every_column(run, text, summary, warning):
    Path("pairs.csv").write_text(text)
    ask = f"{DEV} --remove-edges pairs.csv"
    assert after(run, ask) == pytest.approx((0, BLAME))
    err = run(ask)[2]
    assert summary in err
    assert warning in err if warning else "warning" not in err


def test_a_file_of_nodes(run):
    Path("nodes.csv").write_text("user,remove,reason\ncat,yes,spam\nme,no,\n")
    ask = f"{DEV} --remove-nodes nodes.csv"
    assert after(run, ask) == (2, 0)
    assert "1 left out, as 'remove' does not say yes; not used: 'reason'" in run(ask)[2]


def test_a_name_in_a_pair_may_hold_a_comma(run):
    write("c.csv", ['a,"b,c",6', '"a,b",c,6', 'a,"Rey, Bob",6'])
    for pair, node in (("a,Rey, Bob", "Rey, Bob"), ('a,"b,c"', "b,c")):
        _, out, _ = run("c.csv --source a --format json --remove-edges", pair)
        assert [x["node"] for x in json.loads(out) if x["change"]] == [node]
    assert "put quotes around" in run("c.csv --source a --remove-edges a,b,c")[2]


@pytest.mark.parametrize(
    ("flags", "file", "status", "cause"),
    [
        ("--remove-nodes cat", "", 2, "--remove-nodes needs --source, --community"),
        ("--source me --remove-nodes me", "", 1, "--source names 'me', which"),
        ("--target cat --remove-nodes cat", "", 1, "--target names 'cat', which"),
        ("--source me --remove-nodes nobody", "", 1, "'nobody'"),
        ("--source me --remove-nodes cat=2", "", 1, "--remove-nodes takes names"),
        ("--source me --remove-nodes f", "cat,2", 1, "takes only names"),
        ("--source me --remove-edges me,eve", "", 1, "no rating from 'me' to 'eve'"),
        ("--source me --remove-edges me,nobody", "", 1, "'nobody' names no node"),
        ("--source me --remove-edges me ana", "", 1, "RATER,RATED"),
        ("--source me --remove-edges me,ana,me,bob", "", 1, "RATER,RATED"),
        ("--source me --remove-edges f", "me,ana\nme", 1, "line 2: a name is missing"),
        ("--source me --remove-edges f", "x,y\nme,ana", 1, "line 1: 'x' names no"),
        ("--source me --remove-edges f", "to,y\nme,ana", 1, "which column is the sou"),
        ("--source me --add-edges nowhere.csv", "", 1, "nowhere.csv"),
        ("--source me --add-edges a --add-edges b", "", 2, "given twice"),
        ("--source me --add-edges more.csv --output more.csv", "", 2, "overwrite"),
        ("--source me --remove-nodes f --output f", "cat", 2, "overwrite"),
        ("--source me --add-edges - --ratings -", "", 2, "standard input"),
        ("--source me --remove-nodes cat --format gexf", "", 2, "to --remove-nodes"),
        ("--source me --remove-nodes cat --count-raters", "", 2, "--count-raters"),
        ("--source me --cutoff 0", "", 2, "--cutoff must be 1 or more"),
        ("--track-record --cutoff 2", "", 2, "--cutoff counts from an observer"),
    ],
)
def test_mistakes_are_named(run, flags, file, status, cause):
    Path("f").write_text(file)
    found, out, err = run(f"w.csv {flags}")
    assert (found, out) == (status, "")
    assert cause in err
    assert err.count("\n") == 1


def test_an_added_rating_after_until_is_refused_with_a_flag(run):
    header = "from,to,rating,date\n"
    write("t.csv", ["a,b,6,2024-01-01"], header)
    write("more.csv", ["a,b,2,2024-03-01"], header)
    status, _, err = run("t.csv --source a --until 2024-02-01 --add-edges more.csv")
    assert status == 1
    assert "choose a later --until" in err


def test_a_cutoff(run):
    row = {x["target"]: (x["p"], x["n"]) for x in records(run, "w.csv --source me")}
    assert row["dev"] == pytest.approx((2, BLAME))
    for ask in ("w.csv --source me --cutoff 2", "w.csv --cutoff 2"):
        mine = [x for x in records(run, ask) if x["source"] == "me"]
        row = {x["target"]: (x["p"], x["n"]) for x in mine}
        assert (row["dev"], row["cat"], row["eve"]) == ((2, 0), (3.75, 0), (2.5, 0))
    assert after(run, f"{DEV} --cutoff 2 --add-edges more.csv") == pytest.approx((8, 0))


def test_a_cutoff_with_the_track_record_as_the_seeds(run):
    write("v.csv", [f"{x},{y}" for x in "abc" for y in ("tea,1", "jam,1", "mud,-1")])
    ask = "v.csv --kind functional --track-record --source a --target tea"
    # A seed is one edge away, so a cutoff of 1 leaves only a's own rating.
    assert records(run, f"{ask} --cutoff 1")[0]["p"] == 1
    assert records(run, f"{ask} --cutoff 2") == records(run, ask)
