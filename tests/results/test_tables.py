"""The tables of results, as text and as HTML."""

import copy
import pickle
import re

import pytest
from networks import graph

import nx_ebsl as ebsl
from nx_ebsl import Opinion
from nx_ebsl.results._notebook import row_table
from nx_ebsl.results.changes import Change, Changes

PRAISED = Opinion.from_evidence(6, 2)
HUGE = Opinion.from_evidence(0, 100_000)
MOVES = [Change("gus", PRAISED, HUGE), Change("hal", HUGE, PRAISED)]
ROWS = [
    ("me", "ann", 6, 0, "referral", 1),
    ("ann", "gus", 4, 3, "referral", 2),
    ("ann", "shop", 4, 3, "functional", 2),
]


def text_rows(result):
    """The cells of each row as it is printed, without the caption and the header."""
    return [line.split() for line in str(result).splitlines()[2:]]


def html_rows(result):
    """The same from the table for Jupyter."""
    return cells_of(result._repr_html_())


def cells_of(html):
    rows = re.findall("<tr>(.*?)</tr>", html)[1:]
    return [re.findall("<td>(.*?)</td>", row) for row in rows]


each_form = pytest.mark.parametrize("rows_of", [text_rows, html_rows])


def history_of(target, **settings):
    log = ebsl.EvidenceLog()
    for *rating, kind, time in ROWS:
        log.add(*rating, kind=kind, time=time)
    return ebsl.ebsl_history(log, "me", target, times=[1, 2], **settings)


@each_form
def test_changes_say_in_which_answer_a_node_is_blocked(rows_of):
    changes = Changes(MOVES, blocked_before=["hal"], blocked_after=iter(["gus"]))
    stored = pickle.loads(pickle.dumps(changes))
    for same in (changes, changes[:2], stored, copy.copy(changes)):
        assert [cells[4:] for cells in rows_of(same)] == [
            ["6.000", "2.000", "0.000", "blocked"],
            ["0.000", "blocked", "6.000", "2.000"],
        ]


@each_form
def test_much_bad_evidence_that_was_really_given_is_shown(rows_of):
    assert rows_of(Changes(MOVES))[0][-1] == "100000.000"


def test_the_records_of_changes_keep_the_numbers():
    changes = Changes(MOVES, blocked_before=["hal"], blocked_after=["gus"])
    assert changes.to_dict() == Changes(MOVES).to_dict()
    assert changes.to_pandas().after_n.tolist() == [100_000, 2]


@each_form
@pytest.mark.parametrize("target", ["gus", "shop"])
def test_a_history_says_blocked_once_the_node_has_appeared(rows_of, target):
    history = history_of(target, blocked=[target])
    for same in (history, pickle.loads(pickle.dumps(history))):
        evidence = [cells[4:6] for cells in rows_of(same)]
        assert evidence == [["0.000", "0.000"], ["0.000", "blocked"]]
    assert history.to_dict()["records"][1]["n"] == history[2].n > 100


@each_form
def test_a_history_of_another_node_shows_its_evidence(rows_of):
    # The belief in ann is 6 / 8, and she reports (4, 3).
    assert rows_of(history_of("gus", blocked=["shop"]))[1][4:6] == ["3.000", "2.250"]


def test_a_row_in_a_notebook_says_blocked():
    html = row_table({"gus": HUGE, "hal": HUGE}, {}, blocked={"gus"})
    assert [cells[6] for cells in cells_of(html)] == ["blocked", "100000.000"]


def test_names_are_escaped_in_html():
    G = graph([("<b>", "<script>", 1, 0)])
    for result in (ebsl.compare_methods, ebsl.ebsl_explain):
        page = result(G, "<b>", "<script>")._repr_html_()
        assert "&lt;script&gt;" in page and "<script>" not in page and "<b>" not in page
