"""--playground."""

from pathlib import Path

import pytest
from running import command_runner

import nx_ebsl as ebsl

run = pytest.fixture(command_runner, name="run")


def assert_writes(run, flags, expected):
    status, out, err = run(f"{flags} --playground p.html")
    assert (status, out) == (0, ""), err
    assert "warning" not in err
    expected.save("expected.html")
    is_same = Path("p.html").read_bytes() == Path("expected.html").read_bytes()
    assert is_same


def test_with_no_ratings_it_opens_on_the_papers_network(run):
    assert_writes(run, "", ebsl.playground())
    expected = ebsl.playground(None, 3, 6, g="sqrt_belief", c=5)
    assert_writes(run, "--source 3 --target 6 --g sqrt_belief --c 5", expected)


def test_the_papers_network_can_be_edited_first(run):
    model = ebsl.TrustModel(ebsl.EvidenceLog(ebsl.bridge_network()))
    expected = ebsl.playground(model.what_if(remove_edges=[(4, 5)]))
    assert_writes(run, "--remove-edges 4,5", expected)


def test_it_opens_on_the_ratings_that_count(run):
    expected = ebsl.playground(ebsl.read_log("log.csv"), "a", "c", count_once=True)
    assert_writes(run, "log.csv --source a --target c --count-once", expected)


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("--community", 2, "no --community"),
        ("--robust", 2, "no --robust"),
        ("--seeds 1", 2, "no --seeds"),
        ("--blocked 1", 2, "no --blocked"),
        ("--cutoff 2", 2, "no --cutoff"),
        ("--relay-limit 0.5", 2, "no --relay-limit"),
        ("--track-record", 2, "no --track-record"),
        ("--output x.csv", 2, "no --output"),
        ("--plot x.png", 2, "no --plot"),
        ("log.csv --rings", 2, "only one of"),
        ("--html p.html", 2, "the same file"),
        ("--scale 1 5", 1, "--scale is only for a log"),
        ("--source nobody", 1, "'nobody'"),
        ("large.csv", 1, "15"),
    ],
)
def test_mistakes_are_named_and_leave_the_old_page(run, flags, status, cause):
    Path("large.csv").write_text("".join(f"u{i},u{i + 1},1\n" for i in range(20)))
    Path("p.html").write_text("old")
    found, _, err = run(f"{flags} --playground p.html")
    assert found == status
    assert cause in err
    assert Path("p.html").read_text() == "old"


def test_a_file_of_ratings_is_not_taken_for_the_page(run):
    status, _, err = run("--playground log.csv")
    assert status == 2
    assert "names the page to write" in err
