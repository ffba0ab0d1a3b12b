"""Where the layout of a table is a guess that changes the numbers, the user is told."""

import io
import json

import pandas as pd
import pytest
from files import complaint, read, referrals, workbook
from networks import evidence_of

import nx_ebsl as ebsl


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


each_file = pytest.mark.parametrize("saved", [as_csv, json.dumps, workbook])

# Times


@pytest.mark.parametrize(
    "time",
    [
        "2024-10-27T00:00:00Z",
        "2024-10-27T02:00:00+02:00",
        "2024-10-27T00:00:00.000Z",
        "2024-10-27T00:00",
    ],
)
@pytest.mark.parametrize(
    ("amounts", "evidence"), [((), [1, 0]), ((-2,), [0, 2]), ((3, 1), [3, 1])]
)
def test_an_iso_time_needs_no_name(time, amounts, evidence):
    row = ("a", "b", *amounts, time)
    titles = ["from", "to", *[[], ["rating"], ["p", "n"]][len(amounts)], "when"]
    for log in (
        ebsl.EvidenceLog([row]),
        ebsl.read_log(io.StringIO(as_csv([titles, row]))),
        ebsl.read_log(io.StringIO(as_csv([row])), columns=tuple(range(len(row) - 1))),
    ):
        found = log.to_pandas()
        assert found[["p", "n"]].values.tolist() == [evidence]
        assert found.time[0] == pd.Timestamp("2024-10-27", tz="UTC")


# Columns that have no names


@each_file
@pytest.mark.parametrize("time", [[], ["2024-01-31"], [1706659200]])
def test_unnamed_columns_of_a_file_are_p_and_n_with_a_warning(saved, time):
    rows = [[1, 2, 1, 1, *time], [2, 3, 1, 1, *time], [1, 2, 1, 2, *time]]
    content = saved(rows)
    as_p_and_n, as_rating = complaint(read, content).options
    assert read(content, **as_p_and_n) == referrals((1, 2, 2, 3), (2, 3, 1, 1))
    assert read(content, **as_rating) == referrals((1, 2, 2, 0), (2, 3, 1, 0))
    assert ("time" in as_rating["columns"]) == bool(time)
    assert evidence_of(ebsl.from_ratings(rows)) == read(content, **as_p_and_n)


@each_file
@pytest.mark.parametrize(
    "rows",
    [
        [["ana", "likes", "bob"], ["bob", "dislikes", "cat"]],
        [["ana", "likes", "bob"], ["dan", "dislikes", "cat"]],
        [["ana", "mentors", "bob"], ["bob", "sues", "cat"]],
        [["likes", "ana", "bob"], ["dislikes", "bob", "cat"]],
        [["ana", "likes", "bob", "2024-01-31"], ["bob", "hates", "cat", "2024-02-01"]],
        [["ana", "likes", "bob", 3], ["bob", "dislikes", "cat", 2]],
    ],
)
def test_a_verb_among_the_names_gets_a_question(saved, rows):
    for said in (complaint(read, saved(rows)), complaint(ebsl.from_ratings, rows)):
        assert "2 holds ['bob', 'cat']" in said
        assert "columns={'rating': ..., 'source': ..., 'target': ...}" in said
        assert "values=" not in said


def test_the_answer_to_that_question_reads_the_verbs():
    content = '[["ana","likes","bob"],["bob","dislikes","cat"]]'
    columns = {"source": 0, "rating": 1, "target": 2}
    assert "values={'likes': ..., 'dislikes': ...}" in complaint(
        read, content, columns=columns
    )
    found = read(content, columns=columns, values={"likes": 1, "dislikes": -1})
    assert found == referrals(("ana", "bob", 1, 0), ("bob", "cat", 0, 1))


# A header in words that we do not know

PAIRS = [["root", "ana"], ["ana", "cat"]]
OF_PAIRS = referrals(("root", "ana", 1, 0), ("ana", "cat", 1, 0))


@each_file
@pytest.mark.parametrize(
    "header",
    ["voucher vouchee", "follower_id following_id", "giver taker", "person1 person2"],
)
def test_a_first_row_whose_names_do_not_recur_may_be_a_header(saved, header):
    content = saved([header.split(), *PAIRS])
    said = complaint(read, content)
    assert "may be a header" in said
    as_rating, as_header = said.options
    assert read(content, **as_header) == OF_PAIRS
    assert read(content, **as_rating) == OF_PAIRS | referrals((*header.split(), 1, 0))


@pytest.mark.parametrize("options", [{"columns": (0, 1)}, {"skip_columns": [2]}])
def test_to_choose_columns_by_number_says_nothing_of_a_header(options):
    content = "voucher,vouchee,why\nroot,ana,met\nana,cat,kin"
    assert "may be a header" in complaint(read, content, **options)
    assert read(content, skip=1, **options) == OF_PAIRS


@pytest.mark.parametrize("header", [("voucher", "vouchee"), ("a_id", "b_id")])
def test_rows_in_memory_may_start_with_titles(header):
    rows = [header, *PAIRS]
    assert "may be a header" in complaint(ebsl.from_ratings, rows)
    assert evidence_of(ebsl.from_ratings(rows, columns=header)) == OF_PAIRS


@pytest.mark.parametrize(
    "content",
    [
        "ann,bo\nbo,cy",
        "ann, bo\nbo, cy",
        "ann,bo\n" + "cy,di\n" * 300 + "di,ann",
        "u1,i7\nu2,i8",
        "ann@x.org,bo@x.org\ncy@x.org,di@x.org",
        "ann,bo,-1\ncy,di,2",
        "ann,bo,negative\ncy,di,positive",
        "ann,bo,2024-01-31\ncy,di,2024-02-01",
    ],
    ids=lambda x: x[:20],
)
def test_a_first_row_that_is_like_the_others_is_a_rating(content):
    first_name = content.split(",")[0]
    assert next(iter(read(content)))[0] == first_name


def test_a_stray_delimiter_makes_no_header_of_the_row_above():
    assert read("a,b,2\nb,c,-1,") == referrals(("a", "b", 2, 0), ("b", "c", 0, 1))


def test_pairs_in_memory_need_share_no_names():
    for rows in ([("ann", "bo"), ("cy", "di")], [("nodeA", "nodeB"), ("nodeC", "x")]):
        assert list(ebsl.from_ratings(rows).edges) == rows


# Columns of a matrix that are no nodes

VOTES = {"tax": [1, 1, 1, -1, 1], "park": [-1, -1, None, 1, None]}
VOTES["bus"] = [1, None, None, 1, -1]


def test_a_count_of_votes_is_no_thing():
    content = "participant,n-votes,0,1\n7,2,1,-1\n8,2,1,-1\n9,1,1,"
    [advice] = complaint(read, content, matrix=True).options
    assert advice == {"skip_columns": ["n-votes"]}
    assert read(content, matrix=True, **advice) == referrals(
        (7, 0, 1, 0), (7, 1, 0, 1), (8, 0, 1, 0), (8, 1, 0, 1), (9, 0, 1, 0)
    )


@pytest.mark.parametrize(
    "extra",
    [
        {"num_ratings": [7, 7, 8, 8, 9]},
        {"Anzahl": [3, 2, 1, 3, 2]},
        {"age": [31, 45, 27, 60, 52], "group-id": [1, 1, 2, 2, 1]},
    ],
)
def test_columns_that_describe_the_rater(extra):
    frame = pd.DataFrame(extra | VOTES, index=list("abcde"))
    expected = referrals(
        *(
            (rater, thing, max(vote, 0), max(-vote, 0))
            for thing, votes in VOTES.items()
            for rater, vote in zip("abcde", votes, strict=True)
            if vote is not None
        )
    )
    [advice] = complaint(ebsl.from_ratings, frame, matrix=True).options
    assert advice == {"skip_columns": list(extra)}
    assert evidence_of(ebsl.from_ratings(frame, matrix=True, **advice)) == expected
    assert complaint(read, frame.astype(object).to_csv(), matrix=True).options == (
        advice,
    )


def test_numbered_raters_may_make_a_matrix_square_by_chance():
    rows = "7,-1,\n8,,2\n9,3,"
    assert read("rater,x,y\n" + rows, matrix=True) == referrals(
        ("7", "x", 0, 1), ("8", "y", 2, 0), ("9", "x", 3, 0)
    )
    assert "may label the rows" in complaint(read, "wer,x,y\n" + rows, matrix=True)


def test_a_column_outside_a_series():
    content = "who,wave,Q1,Q2\na,2,-1,1"
    assert "skip_columns=['wave']" in complaint(read, content, matrix=True)
    assert len(read(content, matrix=True, skip_columns=[])) == 3


def test_a_matrix_of_nothing_but_labels():
    said = complaint(read, "who,age\na,31", matrix=True, skip_columns="age")
    assert "no column of ratings" in said


def test_a_row_of_counts():
    assert "the row 'count'" in complaint(
        read, "who,x,y\na,-1,1\ncount,1,1", matrix=True
    )


@pytest.mark.parametrize(
    "content",
    [
        ",count,duke\ncount,0,2\nduke,-1,0",
        "who,1917,300,Alien\na,1,-1,1",
        pd.DataFrame(VOTES, index=list("abcde")).astype(object).to_csv(),
    ],
)
def test_an_ordinary_matrix_has_no_margins(content):
    assert read(content, matrix=True)


# Totals

LEVELS = "title,stars_1,stars_2,stars_3,stars_4,stars_5\nUp,1,2,3,4,50\nHer,3,2,1,4,9"


@pytest.mark.parametrize(
    "content",
    [
        LEVELS,
        LEVELS.replace("title", "movie"),
        "name,1 star,2 stars,3 stars\nUp,1,2,3\nHer,3,2,1",
        "title,1,2,3,4,5\nUp,1,2,3,4,50\nHer,3,2,1,4,9",
        "title,upvotes,downvotes\nUp,10,2\nHer,3,2",
        "product,positive,negative\nlamp,10,2\ndesk,3,2",
        "movie,genre,positive,negative\nUp,kids,10,2\nHer,drama,3,2",
        "title,avg_rating,num_ratings\nUp,4.5,20\nHer,3.1,7",
    ],
    ids=lambda x: x[:20],
)
def test_totals_need_no_network(content):
    frame = pd.read_csv(io.StringIO(content))
    for said in (complaint(read, content), complaint(ebsl.from_ratings, frame)):
        assert "need no network" in said
        assert "'Ranking from totals' in docs/recipes.md" in said


def test_totals_are_no_matrix_either():
    assert "Ranking from totals" in complaint(read, LEVELS, matrix=True)
    by_title = pd.read_csv(io.StringIO(LEVELS), index_col=0)
    assert "Ranking from totals" in complaint(ebsl.from_ratings, by_title)
    counted = pd.crosstab(pd.Series(["Up"], name="title"), pd.Series([5], name="stars"))
    for options in ({}, {"matrix": True}):
        assert "Ranking from totals" in complaint(ebsl.from_ratings, counted, **options)


# Roles that the user gives


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        (("source", "target", "rating", "rating"), "has the rating twice"),
        (("source", "target", "score", "stars"), "has the rating twice"),
        ({"source": 0, "target": 1, "rating": ["food", "service"]}, "one column"),
        ({"source": 0, "target": 1, "p": "food", "n": 2}, "both the p and the n"),
        ({"source": 0, "target": 1, "rating": 2, "count": "FOOD"}, "'food' cannot be"),
        (("rater", "rater", "food"), "both the source and the target"),
    ],
)
def test_a_role_has_one_column_and_a_column_one_role(columns, said):
    content = "rater,item,food,service\na,b,1,-1"
    frame = pd.read_csv(io.StringIO(content))
    for call, data in ((read, content), (ebsl.from_ratings, frame)):
        with pytest.raises(ValueError, match=said):
            call(data, columns=columns)


def test_a_topic_that_is_taken_for_the_rater_warns():
    with pytest.warns(UserWarning, match="'topic' was taken to rate 'to'"):
        ebsl.read_log(io.StringIO("to,p,n,topic\nb,1,0,cars\nc,2,1,food\n"))


def test_a_first_column_that_is_empty_gets_a_clear_error():
    with pytest.raises(ValueError, match="line 1"):
        ebsl.read_log(io.StringIO(",b,4\n" * 6))
