"""Files of seeds, blocked nodes and known answers, as people save them."""

import csv
import io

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


@pytest.mark.parametrize(
    ("content", "flags", "said"),
    [
        ("item,is_fake\nm1,no", [], "under 'is_fake', yes and 1 were read as good"),
        ("sku,spam\nm1,0", [], "under 'spam', yes and 1 were read as good"),
        ("item,label,truth\nm1,no,yes", [], "'truth' may change what a row means"),
        ("item,label,truth\nm1,bad,good", [], "'truth' holds values too"),
        ("item,answer,confidence\nm1,no,0.1", [], "'confidence' holds numbers"),
        ("item,answer,checked\nm1,no,no", [], "'checked' may change"),
        ("Hotel Adlen,yes\nm1,no", [], "left out 1 of 2 answers"),
        ("m1,-1\nm2,0", [], "0 was read as an answer, but may stand for 'not known'"),
        ("m1,0", ["--missing", "0"], "0 was read as an answer"),
        ("m1,1", ["--scale", "1", "-1"], "1 was read as good, but is bad on the"),
    ],
)
def test_answers_that_may_mean_something_else_are_told(run, content, flags, said):
    assert said in run(VOTES, content, *KNOWN, *flags).err


@pytest.mark.parametrize(
    "content",
    [
        "item,answer,note\nm1,no,hard to tell",
        "id,task,truth,date\n1,m1,false,2024-01-31",
        "Known answers for May\nm1,no",
        "item,good\nm1,no",
        "m1 no",
    ],
)
def test_plain_answers_get_no_warning(run, content):
    err = run(VOTES, content, *KNOWN).err
    assert "0 good and 1 bad things" in err
    assert "warning: list" not in err


@pytest.mark.parametrize(("scale", "good"), [("1 5", 0), ("5 1", 1)])
def test_a_word_of_values_is_good_or_bad_by_the_way_the_scale_runs(run, scale, good):
    votes = "rater,item,rating\na,m1,one\nb,m1,five"
    flags = f"--values one=1,five=5 --scale {scale}".split()
    err = run(votes, "m1,one", *KNOWN, *flags).err
    assert f"{good} good and {1 - good} bad things" in err


PEOPLE = (
    "from,to,rating\nann,bob,12\nann,cleo,3\nann,Bob Ray,-2\nann,Bob,1\nbob,ann,1\n"
    "ann,user 1,1\nann,user 2,1"
)


def blocked_in(out):
    """The nodes with bad evidence beyond any that the ratings give."""
    rows = csv.DictReader(io.StringIO(out))
    return sorted(row["target"] for row in rows if float(row["n"]) >= 100)


@pytest.mark.parametrize(
    "content",
    [
        "user,blocked\nbob,yes\ncleo,no",
        "user,blocked\nbob,1\ncleo,0",
        "user,blocked\nbob,1.0\ncleo,0.0",
        "user;Blocked?\r\nbob;WAHR\r\ncleo;FALSCH",
        "is_banned,name\nTrue,bob\nFalse,cleo",
        "login\tblocked\nbob\tx\ncleo\t",
        "blocked\tuser\nx\tbob\n\tcleo",
        "user blocked\nbob Y\ncleo N",
        ",blocked\nbob,True\ncleo,False",
        ",user,blocked,reason\n0,bob,yes,spam\n1,cleo,no,\n2,gone,no,",
        workbook([["user", "blocked"], ["bob", True], ["cleo", False]]),
        "blocked\nbob",
        "Blocked users\nbob",
        "User ID\nbob",
        "Users to block\nbob",
        "moderator,blocked\nann,bob",
        "user,blocked_by\nbob,ann",
        "user,reason,blocked_at\nbob,fraud,2024-01-31",
        "user,blocked\nbob,2024-01-31",
        "user,active\nbob,yes",
        "user,unblocked_at\nbob,",
    ],
)
def test_a_block_list(run, content):
    out, err = run(PEOPLE, content, "--source", "ann", "--blocked", "list")
    assert blocked_in(out) == ["bob"]
    assert "warning: list" not in err


def test_the_summary_accounts_for_every_row_and_column(run):
    content = "Our list\nuser,blocked,reason\nbob,yes,spam\ncleo,no,"
    err = run(PEOPLE, content, "--source", "ann", "--blocked", "list").err
    assert (
        "list: names in 'user', 2 rows; 1 row above the header skipped; "
        "1 left out, as 'blocked' does not say yes; not used: 'reason'\n"
    ) in err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("user,allowed\nbob,no\ncleo,yes", "'allowed' may change"),
        ("user,not_blocked\nbob,no\ncleo,yes", "'not_blocked' may change"),
        ("user,gesperrt\nbob,ja\ncleo,nein", "'gesperrt' may change"),
        ("user,status\nbob,banned\ncleo,active", "'status' may change"),
        ("user,note\nbob,spam\ncleo,unblocked in May", "'note' may change"),
        ("user,unblocked_at\nbob,\ncleo,2024-01-31", "'unblocked_at' may change"),
        ("user,blocked\nbob,2024-01-31\ncleo,", "'blocked' may change"),
        ("user,blocked_at\nbob,2024-01-31\ncleo,", "'blocked_at' may change"),
        ("user,flagged,team\nbob,x,a\ncleo,,b", "'flagged' may change"),
        ("user\nbob,yes\ncleo,no", "the column 1 may change"),
        (",0\nbob,True\ncleo,False", "'0' may change"),
        ("user,reported\nann,bob", "'reported' holds names of nodes too"),
        ("user,strikes,team\nbob,3,a\ncleo,0.5,b", "'strikes' holds numbers"),
        ("bob,yes\ncleo,no", "header such as user,blocked"),
        ("user,strikes\nbob,3", "takes names, and no amounts"),
        ("user,blocked\nbob,yes\ncleo,maybe", "line 3: 'blocked' must say yes or no"),
        ("user,blocked\nbob,no\ncleo,", "line 3: 'blocked' must say yes or no"),
        ("user,blocked\nbob,yes\nbob,no", "both yes and no of 'bob'"),
        ("user,reason\n,spam\n,fraud", "line 2: '' names no node"),
        ("seller,bob\nbuyer,cleo", "line 1: 'seller' names no node"),
    ],
)
def test_a_block_list_that_may_mean_something_else_is_told(run, content, said):
    assert said in run(PEOPLE, content, "--source", "ann", "--blocked", "list").err


@pytest.mark.parametrize("flag", ["--seeds", "--blocked"])
@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Bob Rey", "Bob Rey"),
        ("Bob Rey\ncleo", "Bob Rey"),
        ("cleo\nCy van Rey", "Cy van Rey"),
        ("name\nBob Rey", "Bob Rey"),
        ("user name\nBob Rey\ncleo", "Bob Rey"),
        ("Rey, Cy", "Rey, Cy"),
        ("Cy Rey 2", "Cy Rey"),
        ("Bob Rey 2", "Bob Rey"),
        ("Bob Rey,2", "Bob Rey"),
        ("user 99\nuser 1", "user 99"),
        ("user 99", "user 99"),
    ],
)
def test_an_unknown_name_is_named_whole(run, flag, content, name):
    out, err = run(PEOPLE, content, "--source", "ann", flag, "list")
    assert f"{name!r} names no node" in err
    assert not out


@pytest.mark.parametrize(
    ("content", "seeds"),
    [
        ("user,seed\n7,yes\n13,no", "7"),
        ("trusted,user,amount\n1,7,2\n0,13,3", "7=2"),
        ("user,since\n7,2020\n13,2021", "7,13"),
        ("user,added\n7,2024-01-31", "7"),
        (",0,1\n0,7,2\n1,13,3", "7=2,13=3"),
        ("\tamount\n7\t2.5\n13\t3", "7=2.5,13=3"),
        ("\tuser\n0\t7\n1\t13", "7,13"),
        ("7\n\t13", "7,13"),
        ("id,user\n1,7\n2,13", "7,13"),
        ("Top 1 users\nuser\n7", "7"),
        ("Seeds\n,0\n7,2\n13,3", "7=2,13=3"),
    ],
)
def test_side_columns_of_seeds(run, content, seeds):
    out, err = run(NUMBERED, content, "--community", "--seeds", "list")
    assert out
    assert out == run(NUMBERED, content, "--community", "--seeds", seeds).out
    assert "warning: list" not in err


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("user,age\n7,31\n13,40", "'age' was read as the seeds' amounts"),
        ("user,p,n\n7,3,2\n13,4,5", "'n' holds numbers"),
        ("user,role\n7,staff\n13,cheat", "'role' may change"),
        ("user,is_cheat\n7,no\n13,yes", "'is_cheat' may change"),
        ("user,amount,active\n7,2,1\n13,2,0", "'active' may change"),
        ("7,1700000000", "looks like a time"),
        ("seed,amount\n,points\n7,2", "line 2: '' names no node"),
        ("seed;amount\n7;1.500\n13;2,5", "no clear number"),
        ("seed;amount\n7;1.500", "the point in 1.500 was read as the decimal mark"),
        ("seed,amount\n7,2\n7,3", "two different amounts"),
        ("seed,amount\n7,2\n7,2", "the same amount twice"),
    ],
)
def test_seeds_that_may_mean_something_else_are_told(run, content, said):
    assert said in run(NUMBERED, content, "--community", "--seeds", "list").err


@pytest.mark.parametrize("flag", ["--seeds", "--blocked"])
@pytest.mark.parametrize("name", ["Hotel Adlen", "user 99", "user2", "node_1"])
def test_a_first_name_that_reads_as_a_header_is_told(run, flag, name):
    err = run(PEOPLE, f"{name}\ncleo", "--source", "ann", flag, "list").err
    assert f"{name!r} names no node, so it was read as the header" in err
