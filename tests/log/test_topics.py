"""Topics that look alike, and markers that stand for no topic."""

import io

import networkx as nx
import pandas as pd
import pytest

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main


def records(topics):
    """Ratings of 1, 2, 4 and so on, so that a sum shows which of them count."""
    return [
        {"from": "ann", "to": "bo", "p": 2**i, "n": 0, "topic": topic}
        for i, topic in enumerate(topics)
    ]


def as_text(topics):
    return pd.DataFrame(records(topics)).to_csv(index=False)


def added(topics):
    log = ebsl.EvidenceLog()
    for row in records(topics):
        log.add("ann", "bo", row["p"], topic=row["topic"])
    return log


def good(ratings, topic):
    return pytest.approx(ebsl.ebsl_reputation(ratings, "ann", "bo", topic=topic).p)


TABLES = [
    lambda topics: ebsl.read_log(io.StringIO(as_text(topics))),
    lambda topics: ebsl.read_evidence(io.StringIO(as_text(topics))),
    lambda topics: ebsl.EvidenceLog(records(topics)),
    lambda topics: ebsl.EvidenceLog(pd.DataFrame(records(topics))),
]
AS_GIVEN = [
    added,
    lambda topics: nx.MultiDiGraph(("ann", "bo", row) for row in records(topics)),
]


@pytest.mark.parametrize("make", TABLES + AS_GIVEN)
@pytest.mark.parametrize(
    "twins", [("cars", "Cars"), ("uk", "UK"), ("caf\xe9", "cafe\u0301")]
)
def test_topics_that_look_alike(make, twins):
    ratings = make([*twins, "food"])
    with pytest.warns(UserWarning, match="look alike; topic= counts only the first"):
        assert good(ratings, twins[0]) == 1
    assert good(ratings, "food") == 4


@pytest.mark.parametrize("make", TABLES)
@pytest.mark.parametrize("marker", ["NULL", "n/a", "NA", "None", "-"])
def test_a_marker_in_a_table_is_no_topic(make, marker):
    assert good(make(["cars", marker, "food"]), "cars") == 1 + 2


@pytest.mark.parametrize("make", AS_GIVEN)
def test_a_marker_that_a_program_gave_is_pointed_out(make):
    with pytest.warns(UserWarning, match="have 'NULL' as their topic"):
        assert good(make(["cars", "NULL"]), "cars") == 1


def test_a_marker_that_may_be_a_region():
    with pytest.warns(UserWarning, match="'NA' was read as an empty cell"):
        log = ebsl.read_log(io.StringIO(as_text(["EU", "NA", "APAC"])))
    assert "no topic where it says 'NA'" in log.notes[0]
    with pytest.warns(UserWarning, match="stands for an empty cell"):
        good(log, "NA")


def test_our_own_file_keeps_such_topics():
    topics = ["cars", "Cars", "NULL", "NA", "-", "?"]
    ebsl.write_evidence(added(topics), file := io.StringIO())
    again = ebsl.read_log(io.StringIO(file.getvalue()))
    assert again.to_pandas().topic.tolist() == topics


def test_the_command(tmp_path, capsys):
    path = tmp_path / "topics.csv"
    path.write_text(as_text(["cars", "Cars", "NULL"]))
    flags = "--source ann --target bo --topic cars --format csv"
    assert main([str(path), *flags.split()]) == 0
    out, err = capsys.readouterr()
    assert pd.read_csv(io.StringIO(out)).p.tolist() == [1 + 4]
    assert "'cars' and 'Cars' look alike; --topic counts only the first" in err
