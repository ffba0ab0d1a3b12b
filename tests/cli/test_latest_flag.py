"""The command with --latest."""

import io

import pandas as pd

from nx_ebsl._cli.main import main


def test_the_command_needs_no_times_for_the_latest(tmp_path, capsys):
    (path := tmp_path / "log.csv").write_text("a,b,8\na,b,-2")
    assert main([str(path), "--latest", "--source=a", "--format=csv"]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).n.tolist() == [2]


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "log.csv").write_text(
        "from,to,rating,round\na,b,8,1\na,b,-2,2\na,b,-4,3\na,c,1,3\na,c,0,5"
    )

    def run(*flags):
        assert (
            main([str(path), "--source=a", "--target=b", "--format=csv", *flags]) == 0
        )
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out))[["p", "n"]].values.tolist(), err

    found, said = run()
    assert found == [[8, 6]] and "2 pairs repeat" in said
    assert run("--latest")[0] == [[0, 4]]
    assert run("--latest", "--until=2")[0] == [[0, 2]]
    assert run("--latest", "--half-life=2")[0] == [[0, 2]]
    steps = run("--latest", "--history")[0]
    assert (steps[0], steps[15], steps[-1]) == ([8, 0], [0, 2], [0, 4])
