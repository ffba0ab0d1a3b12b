"""The command's rings, and its help with seeds."""

import io

import pandas as pd
import pytest
from networks import graph
from sample_ratings import SHAPES, with_ring

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    ebsl.write_evidence(graph(with_ring(SHAPES["triangle"])), "log.csv")

    def run(line):
        assert main(["log.csv", *line.split()]) == 0
        return capsys.readouterr()

    return run


def test_the_command_lists_and_draws_rings(run, tmp_path):
    out, _ = run("--rings --seeds a,b --format csv --plot ring.svg")
    table = pd.read_csv(io.StringIO(out), dtype=str)
    assert table.groupby("role").node.agg(set).to_dict() == {
        "member": {"0", "1", "2"},
        "voucher": {"d"},
    }
    assert "A ring of 3 claims 60 among itself" in (tmp_path / "ring.svg").read_text()
    assert "praise themselves: 0" in run("--rings --seeds a,b --target b")[0]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("a\r\nb\r\n", "a,b"),
        ("\ufeffname,amount\n# staff\na,2\n\n0;-10\nb 1:3", "a=2,0=-10,b=1:3"),
        ("a\nb\n0\t-10", "a=0.5,b=0.5,0=-10"),
    ],
)
def test_seeds_from_a_file(run, tmp_path, content, flags):
    (tmp_path / "seeds.txt").write_text(content, "utf-8")
    out, _ = run(f"--community --seeds {flags}")
    assert run("--community --seeds seeds.txt")[0] == out != ""


def test_the_command_offers_seeds_and_counts_raters(run):
    out, err = run("--community --count-raters --count-once --format csv")
    assert "a person must check them: --seeds 0,a,b,c,d,1,2" in err
    assert pd.read_csv(io.StringIO(out), index_col="target").raters["a"] == 3
