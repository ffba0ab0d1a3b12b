"""The text after a flag."""

import json
import shlex
from pathlib import Path

import pytest
from running import command_runner

run = pytest.fixture(command_runner, name="run")


def evidence(out):
    return {x["target"]: (x["p"], x["n"]) for x in json.loads(out) if x["u"] < 1}


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (
            "--columns source=from,target=to,rating=p,rating=n",
            "'rating' is given twice",
        ),
        ("--columns source=from,source=to,target=p", "'source' is given twice"),
        ("--ratings log.csv --ratings-columns p=2,p=3", "'p' is given twice"),
        ("--columns 0,1,2 --columns 0,1,3", "--columns is given twice"),
        ("--skip-columns p --skip-columns n", "--skip-columns is given twice"),
        ("--missing 0 --missing 9", "--missing is given twice"),
        ("--values up=1,up=2", "'up' must have one number"),
        ("--values up=1,Up=2", "'Up' twice"),
        ("--values up=1 --values up=2", "--values is given twice"),
        ("--ratings log.csv --ratings-values up=1,up=2", "'up' must have one number"),
        ("--seeds a=1,a=2", "two different amounts"),
        ("--seeds a=1 --seeds a=2", "two different amounts"),
        ("--seeds a=1=2", "two amounts"),
        ("--ratings-missing 0", "--ratings-missing needs --ratings"),
    ],
)
def test_a_key_that_is_given_twice_is_an_error(run, flags, said):
    status, out, err = run(f"log.csv {flags}")
    assert status != 0
    assert out == ""
    assert said in err


def test_codes_for_not_rated(run):
    Path("r.csv").write_text("r1,b1,9\nr1,b2,0\nr1,b3,n/a\nr1,b4,-1\nr2,b1,7\n")
    ask = "r.csv --source r1 --scale 1 10 --format json"
    _, out, err = run(f"{ask} --missing=-1,0,n/a")
    assert evidence(out) == {"b1": pytest.approx((8 / 9, 1 / 9))}
    assert "3 left out as not rated" in err


def test_the_advice_on_a_rating_outside_the_scale_can_be_typed(run):
    Path("r.csv").write_text("r1,b1,5\nr1,b2,-9\nr1,b3,0\n")
    ask = ["--source", "r1", "--scale", "1", "5", "--format", "json"]
    advice = []
    for expected in ("--missing=-9", "--missing=-9,0"):
        err = run("r.csv", *ask, *advice)[2]
        assert err.rstrip().endswith(expected)
        advice = shlex.split(expected)
    assert evidence(run("r.csv", *ask, *advice)[1]) == {"b1": (1, 0)}


def test_each_file_has_its_own_codes(run):
    Path("trust.csv").write_text("from,to,rating\nme,ann,9\nme,bo,-1\n")
    Path("films.csv").write_text("user,film,rating\nme,Up,9\nme,It,2\n")
    ask = "trust.csv --ratings films.csv --ratings-scale 1 5 --source me --format json"
    assert "--ratings-missing 9" in run(ask)[2]
    ask += " --ratings-missing 9"
    assert evidence(run(ask)[1]) == {"It": (0.25, 0.75)}
    assert evidence(run(f"{ask} --trust referral")[1]) == {"ann": (9, 0), "bo": (0, 1)}


def test_a_scale_on_which_1_is_best(run):
    Path("r.csv").write_text("me,x,1\nme,y,4\n")
    out = run("r.csv --source me --scale 5 1 --format json")[1]
    assert evidence(out) == {"x": (1, 0), "y": (0.25, 0.75)}
