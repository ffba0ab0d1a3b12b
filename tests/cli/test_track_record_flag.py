"""The command with --track-record."""

import io

import pandas as pd
import pytest
from networks import graph

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [
        (u, v, 50, 0)
        for u in ("a", "b", "c", "sam")
        for v in ("a", "b", "sam")
        if u != v
    ]
    ebsl.write_evidence(graph([*rows, ("a", "x", 1, 0, "functional")]), "log.csv")

    def run(line):
        assert main(["log.csv", *line.split()]) == 0
        return capsys.readouterr()

    return run


def test_each_use_of_the_track_record_names_its_method(run):
    alone, seeded = (
        run(f"--track-record --target x {x}").out for x in ("", "--community")
    )
    assert "track record alone" in alone and "track record as the seeds" in seeded
    assert "track record alone" in run("--track-record --format csv").err


VOTES = dict(
    zip("abcde", ["111000", "111000", "110000", "111111", "000111"], strict=True)
)


ROWS = [(r, i, 2 * int(x) - 1) for r in VOTES for i, x in enumerate(VOTES[r])]


def record_of(rows, **options):
    return ebsl.ebsl_track_record(ebsl.EvidenceLog(rows, kind="functional"), **options)


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(ROWS, columns=["from", "to", "rating"]).to_csv("log.csv", index=False)
    (tmp_path / "known.csv").write_text("item,answer\n0,yes\n5,-1\n")

    def run(line):
        flags = f"log.csv --kind functional --track-record --format csv {line}"
        assert main(flags.split()) == 0
        return pd.read_csv(io.StringIO(capsys.readouterr().out), dtype={"target": str})

    record = record_of(ROWS, known={0: True, 5: False})
    things = run("--known known.csv --plot x.png").set_index("target")
    assert things.p["2"] == pytest.approx(record.things[2].p)
    assert run("--trust referral --worst --top 1").target.tolist() == ["e"]
    assert run("--target 2 --explain --plot x.png").p.sum() == pytest.approx(
        0.9182, abs=5e-5
    )
    assert len(run("--target e --explain")) == 6
    assert run("--source c --target 2").n[0] == 1
