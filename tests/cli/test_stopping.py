"""How the command ends when its streams are closed, or it is told to stop."""

import os
import signal
import subprocess
import sys
import time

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


@pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")
def test_closed_streams_and_a_request_to_stop(run, tmp_path):
    def shell(line):
        command = (
            f"'{sys.executable}' -m nx_ebsl log.csv --source a --format csv {line}"
        )
        return subprocess.run(command, shell=True, capture_output=True, text=True)

    assert shell("2>&-").stdout == (table := run("--source a --format csv").out)
    closed = shell(">&-")
    assert closed.returncode == 1 and "standard output is closed" in closed.stderr
    assert shell("--output out.csv >&- 2>&-").returncode == 0
    assert (tmp_path / "out.csv").read_text() == table

    ebsl.write_evidence(ebsl.random_trust_network(3000, seed=1), "big.csv")
    command = [sys.executable, "-m", "nx_ebsl", "big.csv", "--output", "out.csv"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while not any(x.stat().st_size for x in tmp_path.glob(".*")):
            assert process.poll() is None
            time.sleep(0.05)
        process.terminate()
    assert process.returncode == 128 + signal.SIGTERM
    assert not list(tmp_path.glob(".*")) and (tmp_path / "out.csv").read_text() == table
