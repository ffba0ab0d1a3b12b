"""The result of a query is read alike, however the database hands it over."""

import array
import sqlite3
import warnings
from collections import UserList, deque, namedtuple
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
import sqlalchemy
from files import complaint, referrals
from networks import evidence_of

import nx_ebsl as ebsl

WAYS = [
    "cursor",
    "cursor of Row",
    "list of Row",
    "SQLAlchemy result",
    "SQLAlchemy rows",
]


@pytest.fixture
def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        yield connection


@pytest.fixture
def alchemy():
    engine = sqlalchemy.create_engine("sqlite://")
    with engine.connect() as connection:
        yield connection
    engine.dispose()


@pytest.fixture(params=WAYS)
def run(request, database, alchemy):
    """A function that gives the result of a query, in each of the `WAYS`."""
    way = request.param
    if way.endswith("of Row"):
        database.row_factory = sqlite3.Row

    def result_of(query):
        if way.startswith("SQLAlchemy"):
            result = alchemy.execute(sqlalchemy.text(query))
        else:
            result = database.execute(query)
        if way in ("list of Row", "SQLAlchemy rows"):
            return result.fetchall()
        return result

    return result_of


def outcome(data, **options):
    """The evidence, and the texts of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        G = ebsl.from_ratings(data, **options)
    return evidence_of(G), [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("columns", "options", "evidence", "warning"),
    [
        ("'x' a, 'y' b, 5 rating, 20 price", {}, (5, 0), "'price' holds numbers"),
        ("'x' u1, 'y' u2, -5 score, 20 age", {}, (0, 5), "'age' holds numbers"),
        ("'x' a, 'y' b, 3 p, 1 n, 20 price", {}, (3, 1), "'price' holds numbers"),
        ("'x' a, 'y' b, -5 rating, 1 deleted", {}, (0, 5), "may no longer hold"),
        ("'x' a, 'y' b, 5 rating, 20 order_id", {}, (5, 0), None),
        ("'x' rater, 'y' ratee, 20 order_id", {}, (1, 0), None),
        ("'y' ratee, 'x' rater, -5 rating", {}, (0, 5), None),
        ("'x' a, 'y' b, 5 rating, 20 price", {"skip_columns": "price"}, (5, 0), None),
        ("'x' a, 'y' b, 5 wins, 20 losses", {"columns": (0, 1, 2, 3)}, (5, 20), None),
        (
            "'x' a, 'y' b, -5 points, 1 deleted",
            {"columns": (0, 1, 2)},
            (0, 5),
            "may no longer hold",
        ),
    ],
)
def test_a_query_is_read_like_a_frame(
    run, database, columns, options, evidence, warning
):
    query = f"select {columns}"
    found, said = outcome(run(query), **options)
    assert found == referrals(("x", "y", *evidence))
    if warning is None:
        assert said == []
    else:
        assert len(said) == 1
        assert warning in said[0]

    found_in_frame, said_of_frame = outcome(pd.read_sql(query, database), **options)
    assert found_in_frame == found
    assert len(said_of_frame) == len(said)


@pytest.mark.parametrize(
    ("columns", "options", "evidence"),
    [
        ("'x' giver, 'y' taker", {}, (1, 0)),
        ("'x' giver, 'y' taker, -2 rating", {}, (0, 2)),
        ("'x' giver, 'y' taker, 3 good, 1 bad", {}, (3, 1)),
        ("'x' giver, 'y' taker, 3 good", {}, (3, 0)),
        ("'x' giver, 'y' taker, 4 points", {"scale": (1, 5)}, (0.75, 0.25)),
        ("'x' a, 'y' b, -2 c", {}, (0, 2)),
        ("'x', 'y', -2", {}, (0, 2)),
        ("* from (values ('x', 'y', -2))", {}, (0, 2)),
    ],
)
def test_the_order_settles_what_the_names_leave_open(run, columns, options, evidence):
    G = ebsl.from_ratings(run(f"select {columns}"), **options)
    assert evidence_of(G) == referrals(("x", "y", *evidence))


@pytest.mark.parametrize(
    ("columns", "evidence"),
    [
        ("'x' a, 'y' b, 20 price", (20, 0)),
        ("'x' rater, 'y' ratee, -2 points", (0, 2)),
        ("'x' a, 'y' b, 5 points, 20 price", (5, 20)),
        ("'x' a, 'y' b, 5 good, 20 price", (5, 20)),
        ("'x' a, 'y' b, 5 c, 20 d", (5, 20)),
    ],
)
def test_evidence_that_only_the_order_gives_is_a_guess(run, columns, evidence):
    found, said = outcome(run(f"select {columns}"))
    assert found == referrals(("x", "y", *evidence))
    assert "were read by their order; confirm that in columns=" in said[0]


def test_an_id_as_the_source_is_a_guess(database):
    found, said = outcome(database.execute("select 1 id, 2 whom, -5 rating"))
    assert found == referrals((1, 2, 0, 5))
    assert "['id', 'whom'] were read by their order" in said[0]


def test_a_query_keeps_its_times_and_topics_on_every_way_in(run):
    query = "select 'x' a, 'y' b, -2 rating, '2024-01-31' created, 'cars' topic"
    extended = ebsl.EvidenceLog()
    extended.extend(run(query))
    for log in (ebsl.EvidenceLog(run(query)), extended):
        row = log.to_pandas().iloc[0]
        assert (row.p, row.n, row.topic) == (0, 2, "cars")
        assert row.time == pd.Timestamp("2024-01-31", tz="UTC")


def test_a_query_for_a_matrix(run):
    query = "select 'x' name, 0 x, 4 y union all select 'y', -1, 0"
    G = ebsl.from_ratings(run(query), matrix=True)
    assert evidence_of(G) == referrals(("x", "y", 4, 0), ("y", "x", 0, 1))


def test_a_query_that_finds_nothing(run):
    assert len(ebsl.from_ratings(run("select 1 a, 2 b, 3 rating where 0"))) == 0


def test_other_results_of_sqlalchemy(alchemy):
    query = sqlalchemy.text("select 'y' ratee, 'x' rater, -2 rating")
    expected = referrals(("x", "y", 0, 2))
    assert evidence_of(ebsl.from_ratings(alchemy.execute(query).mappings())) == expected
    assert evidence_of(ebsl.read_evidence(alchemy.execute(query))) == expected


@pytest.mark.parametrize(
    "call",
    [ebsl.from_ratings, ebsl.EvidenceLog, ebsl.read_log, ebsl.EvidenceLog().extend],
)
def test_a_cursor_without_a_query(call, database, alchemy):
    create = "create table ratings (rater, ratee)"
    update = "update ratings set rater = 1"
    for cursor in (
        database.cursor(),
        database.execute(create),
        database.execute(update),
        alchemy.execute(sqlalchemy.text(create)),
        alchemy.execute(sqlalchemy.text(update)),
    ):
        assert "holds no result of a query" in complaint(call, cursor)


def test_a_cursor_that_learns_its_names_late():
    class ServerCursor:
        description = None

        def fetchall(self):
            self.description = [("ratee",), ("rater",), ("rating",)]
            return [("y", "x", -2)]

    assert evidence_of(ebsl.from_ratings(ServerCursor())) == referrals(("x", "y", 0, 2))


class BareSequence:
    """It has the methods of a sequence, and does not say that it is one."""

    def __init__(self, cells):
        self.cells = cells

    def __len__(self):
        return len(self.cells)

    def __getitem__(self, i):
        return self.cells[i]


@pytest.mark.parametrize(
    "make", [deque, UserList, np.array, lambda row: array.array("i", row), BareSequence]
)
def test_any_sequence_is_a_row(make):
    G = ebsl.from_ratings([make([1, 2, 4]), make([2, 3, -1]), make([3, 1, 12])] * 2)
    assert evidence_of(G) == referrals((1, 2, 8, 0), (2, 3, 0, 2), (3, 1, 24, 0))
    assert {type(node) for node in G} == {int}


@pytest.mark.parametrize("row", ["ab", b"ab", {1, 2}, 7, np.array(7)])
def test_what_is_no_row(row):
    assert "is no tuple of two or more" in complaint(ebsl.from_ratings, [row])


def test_rows_that_name_their_cells_are_read_by_those_names():
    class OdbcRow(BareSequence):
        cursor_description = (("ratee",), ("rater",), ("rating",))

    records = np.array([(2, 1, -2)], [("ratee", int), ("rater", int), ("rating", int)])
    for rows in ([OdbcRow([2, 1, -2])], list(records)):
        assert evidence_of(ebsl.from_ratings(rows)) == referrals((1, 2, 0, 2))


def test_rows_of_two_queries_are_matched_by_name(database, alchemy):
    queries = ["select 1 rater, 2 ratee, 4 score", "select 2 ratee, 1 rater, -1 score"]
    database.row_factory = sqlite3.Row
    Forward = namedtuple("Forward", "rater ratee score")
    Backward = namedtuple("Backward", "ratee rater score")
    for rows in (
        [database.execute(query).fetchone() for query in queries],
        [alchemy.execute(sqlalchemy.text(query)).one() for query in queries],
        [Forward(1, 2, 4), Backward(2, 1, -1)],
    ):
        assert evidence_of(ebsl.from_ratings(rows)) == referrals((1, 2, 4, 1))
