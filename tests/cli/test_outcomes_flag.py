"""--outcomes."""

import csv
import io
import json
from pathlib import Path

import pytest
from running import command_runner

import nx_ebsl as ebsl

run = pytest.fixture(command_runner, name="run")

# The weights are 3 / 4 for ann, 1 / 2 for bo, and 0 for the troll.
FRIENDS = "from,to,rating\nme,ann,6\nme,bo,2\nme,troll,-6\n"
STARS = """user,item,stars
ann,mild,3
bo,mild,3
ann,split,5
bo,split,1
troll,split,1
"""
VOTES = 'user,item,label\nann,x,=1+1\nbo,x,007\nann,y,007\nbo,y,"a,b"\n'
BY_STARS = "f.csv --ratings s.csv --ratings-scale 1 5 --source me --outcomes"
BY_VOTES = (
    "f.csv --ratings v.csv --ratings-columns source=user,target=item,outcome=label "
    "--source me --outcomes"
)
SPLIT = {1: 0.5, 2: 0, 3: 0, 4: 0, 5: 0.75}


@pytest.fixture(autouse=True)
def files(run):
    for name, text in (("f.csv", FRIENDS), ("s.csv", STARS), ("v.csv", VOTES)):
        Path(name).write_text(text)


def as_json(run, line):
    status, out, err = run(f"{line} --format json")
    assert status == 0, err
    assert "warning" not in err
    return json.loads(out)


def evidence(run, line):
    return {x["outcome"]: x["evidence"] for x in as_json(run, line)}


def targets(run, line):
    return list(dict.fromkeys(x["target"] for x in as_json(run, line)))


def test_one_target_in_each_format(run):
    ask = f"{BY_STARS} --target split"
    assert evidence(run, ask) == SPLIT
    last = as_json(run, ask)[-1]
    assert last == {
        "source": "me",
        "target": "split",
        "outcome": 5,
        "evidence": 0.75,
        "b": pytest.approx(0.75 / 3.25),
        "u": pytest.approx(2 / 3.25),
        "expectation": pytest.approx(1.15 / 3.25),
        "mean": pytest.approx(3.1538, abs=1e-4),
        "std": pytest.approx(1.6570, abs=1e-4),
    }
    rows = list(csv.DictReader(io.StringIO(run(f"{ask} --format csv")[1])))
    assert rows[-1] == {key: str(value) for key, value in last.items()}

    lines = run(ask)[1].splitlines()
    assert lines[0] == "split as me sees it: uncertainty 0.6154, mean 3.154, std 1.657"
    assert lines[-1].split() == ["5", "0.750", "0.2308", "0.3538", "0.0200", "0.8431"]


def test_a_list_is_ranked_by_the_mean_or_by_one_outcome(run):
    assert targets(run, BY_STARS) == ["split", "mild"]
    assert targets(run, f"{BY_STARS} --worst --top 1") == ["mild"]
    assert targets(run, f"{BY_STARS} --rank-outcome 3") == ["mild", "split"]
    assert targets(run, BY_STARS.replace("1 5", "5 1")) == ["mild", "split"]
    header, best, _ = (x.split() for x in run(BY_STARS)[1].splitlines()[1:])
    assert header[3:] == ["mean", "std", "1", "2", "3", "4", "5"]
    assert best[:6] == ["split", "1.250", "0.6154", "3.154", "1.657", "0.2769"]


def test_classes_stay_text(run):
    assert evidence(run, f"{BY_VOTES} --target x") == {
        "=1+1": 0.75,
        "007": 0.5,
        "a,b": 0,
    }
    header, *rows = csv.reader(io.StringIO(run(f"{BY_VOTES} --format csv")[1]))
    assert header[-1] == "expectation"  # texts have no mean
    assert {row[2] for row in rows} == {"'=1+1", "007", "a,b"}
    assert targets(run, BY_VOTES) == ["x", "y"]
    assert targets(run, f"{BY_VOTES} --rank-outcome 007") == ["y", "x"]


def test_of_many_classes_a_table_names_the_likeliest(run):
    rows = [f"troll,z,class {i}\n" for i in range(12)]
    Path("v.csv").write_text(VOTES + "".join(rows))
    _, header, x, _, z = run(BY_VOTES)[1].splitlines()
    assert "likeliest" in header
    assert x.split()[3:] == ["=1+1", f"{(0.75 + 2 / 15) / 3.25:.4f}"]
    assert z.split() == ["z", "0.000", "1.0000", "0.0667"]


def test_one_file_of_stars_and_ratings_added_to_it(run):
    ask = "s.csv --scale 1 5 --kind functional --source ann --target split --outcomes"
    assert evidence(run, ask) == {1: 0, 2: 0, 3: 0, 4: 0, 5: 1}
    Path("more.csv").write_text("user,item,stars\nann,split,2\n")
    assert evidence(run, f"{ask} --add-edges more.csv")[2] == 1
    assert evidence(run, f"{BY_STARS} --target split --remove-nodes bo")[1] == 0


def test_stars_between_users(run):
    Path("u.csv").write_text("from,to,stars\nme,ann,5\nann,bo,4\nann,me,1\n")
    ask = "u.csv --scale 1 5 --source me --outcomes"
    assert targets(run, ask) == ["ann", "bo"]
    for more in ("", "--ratings s.csv --ratings-scale 1 5 --trust referral"):
        assert evidence(run, f"{ask} --target bo {more}")[4] == pytest.approx(1 / 3)


def test_a_file_that_we_wrote(run):
    log = ebsl.read_log("f.csv")
    log.extend(ebsl.read_log("s.csv", scale=(1, 5), kind="functional", outcomes=True))
    ebsl.write_evidence(log, "ours.csv")
    ask = "ours.csv --source me --outcomes"
    assert evidence(run, f"{ask} --target split") == SPLIT
    assert targets(run, ask) == ["split", "mild"]


def test_a_blocked_target_says_so_and_comes_last(run):
    ask = f"{BY_STARS} --blocked split"
    assert run(ask)[1].splitlines()[-1].split() == ["split", "blocked"]
    assert run(f"{ask} --target split")[1] == "split is blocked, whatever others say\n"


def test_the_picture_has_the_first_six(run):
    more = "".join(f"ann,thing{i},2\n" for i in range(7))
    Path("s.csv").write_text(STARS + more)
    status, _, err = run(f"{BY_STARS} --plot p.svg")
    assert status == 0
    assert "the picture has the first 6" in err
    picture = Path("p.svg").read_text("utf-8")
    assert "split" in picture
    assert "thing3" in picture
    assert "thing4" not in picture


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("s.csv --scale 1 5 --outcomes", 2, "--outcomes needs --source"),
        ("f.csv --source me --outcomes", 1, "with their --scale"),
        ("f.csv --ratings s.csv --source me --outcomes", 1, "their --ratings-scale"),
        ("--example --source ada --outcomes", 1, "--outcomes is only for a log"),
        ("f.csv --source me --rank-outcome 5", 2, "--rank-outcome needs --outcomes"),
        (f"{BY_STARS} --rank-outcome 6", 1, "none of the outcomes: 1, 2, 3, 4, 5"),
        (f"{BY_STARS} --rank-by conflict", 2, "--rank-by conflict"),
        (f"{BY_STARS} --count-raters", 2, "--count-raters"),
        (f"{BY_STARS} --format graphml", 2, "the answer to --outcomes"),
        (f"{BY_STARS} --top 0 --plot p.png", 1, "nothing to draw"),
        (f"{BY_VOTES} --worst", 1, "name one with --rank-outcome"),
    ],
)
def test_mistakes_are_named(run, line, status, cause):
    found, out, err = run(line)
    assert (found, out) == (status, "")
    assert cause in err
