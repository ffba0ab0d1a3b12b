"""Files of seeds and of known answers, as people save them."""

import pytest
from files import workbook

from nx_ebsl._cli.main import main

NUMBERED = "from,to,rating\n0,1,12\n1,7,3\n7,13,-2\n13,0,4"
NAMED = 'from,to,rating\nAnn Lee,bo,12\nbo,"Lee, Cy",-3\n"Lee, Cy",Ann Lee,2'
VOTES = "rater,item,rating\na,m1,1\nb,m1,-1\na,m2,1\nb,m2,-1\nc,m2,1"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(log, content, *flags):
        (tmp_path / "log").write_text(log)
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "list").write_bytes(data)
        main(["log", "--format", "csv", *flags])
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("log", "content", "seeds"),
    [
        (NUMBERED, ",user\n0,7\n1,13", ["7,13"]),
        (NUMBERED, ",0\n0,7\n1,13", ["7,13"]),
        (NUMBERED, '"","user"\n"4",7\n"9",13', ["7,13"]),
        (NUMBERED, ",amount\n0,2\n1,3", ["0=2,1=3"]),
        (NUMBERED, "user_id\n7.0\n13.0", ["7,13"]),
        (NUMBERED, "Staff\n\nweight;seed;since\n1,5;7;2020\n1;13;2021", ["7=1.5,13=1"]),
        (NUMBERED, "seed,amount\n1,7", ["1=7"]),
        (NUMBERED, "1=7", ["1=7"]),
        (NUMBERED, 'Staff\n""\nuser,team\n7,north\n13,south', ["7,13"]),
        ("from,to\nZo\xeb,bo", "Zoe\u0308", ["Zo\xeb"]),
        (NUMBERED, "sep=;\n;7;\n;13;\n;;", ["7,13"]),
        (NUMBERED, workbook([["seed", "amount"], [7, 1.5], [13, 2]]), ["7=1.5,13=2"]),
        (NAMED, '"Ann Lee","1.5"', ["Ann Lee=1.5"]),
        (NAMED, "Ann Lee 2\nbo\t1,5".encode("utf-16"), ["Ann Lee=2,bo=1.5"]),
        (NAMED, 'name\nLee, Cy\n"Ann Lee"', ["Lee, Cy", "Ann Lee"]),
    ],
    ids=lambda x: repr(x)[:24],
)
def test_a_file_of_seeds(run, log, content, seeds):
    out, err = run(log, content, "--community", "--seeds", "list")
    assert out
    assert out == run(log, content, "--community", "--seeds", *seeds).out
    assert "with an amount" in err
    assert "warning: list" not in err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("1,7", "7 was read as an amount, but is a node too"),
        ("id,friend_of\n1,7", "7 was read as an amount, but is a node too"),
        ("user12\n7", "line 1: 'user12' names no node"),
        ("7\n99", "line 2: '99' names no node"),
        ("7,1,5", "more than one name and its value"),
        ('7,"1,500"', "no clear number"),
    ],
)
def test_a_file_of_seeds_that_is_unclear(run, content, said):
    assert said in run(NUMBERED, content, "--community", "--seeds", "list").err


KNOWN = ["--kind", "functional", "--track-record", "--known", "list"]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("item;answer\r\nm1;FALSE\r\n", []),
        ("Ding,Antwort\nm1,0", []),
        (",truth,task\n0,-1.0,m1", []),
        ("m1=bad", []),
        ("m1,\u22121.0E+00", []),
        ("m1,ham", ["--values", "1=1,-1=-1,spam=1,ham=-1"]),
        ("m1,no\nm9,yes\nm8,no", []),
    ],
)
def test_a_file_of_answers(run, content, flags):
    out, err = run(VOTES, content, *KNOWN, *flags)
    assert "0 good and 1 bad things" in err
    assert ("left out 2 of 3 answers" in err) == ("m9" in content)
    assert out == run(VOTES, "m1,-1", *KNOWN).out != run(VOTES, "m1,1", *KNOWN).out


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("m1,maybe", "got 'maybe'"),
        ("m1,1\nm1,0", "two different"),
        ("a,1", "no answers"),
    ],
)
def test_a_file_of_answers_that_is_wrong(run, content, said):
    assert said in run(VOTES, content, *KNOWN).err
