import csv
import io
import json
import subprocess
import sys

import networkx as nx
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from networks import chain, graph
from running import command_runner

import nx_ebsl as ebsl
from nx_ebsl._cli import main as cli
from nx_ebsl._cli.answers import listing
from nx_ebsl._solver import settling

run = pytest.fixture(command_runner, name="run")


def test_a_table_best_first_and_how_the_file_was_read(run):
    status, out, err = run("log.csv --source a")
    assert status == 0
    assert [line.split() for line in out.splitlines()[1:]] == [
        ["a", "=b", "0.7500", "0.0000", "0.2500", "6.000", "0.000", "0.8750"],
        ["a", "c", "0.5455", "0.2727", "0.1818", "6.000", "3.000", "0.6364"],
    ]
    assert "2 rows, split at commas, a header, source = 'from'" in err


def test_csv_and_json_at_full_precision(run):
    expected = {
        "b": 6 / 11,
        "d": 3 / 11,
        "u": 2 / 11,
        "p": 6,
        "n": 3,
        "expectation": 7 / 11,
    }
    records = json.loads(run("log.csv --source a --format json")[1])
    assert records[1] == {"source": "a", "target": "c", **expected}
    rows = list(csv.DictReader(io.StringIO(run("log.csv --source a --format csv")[1])))
    assert {key: float(rows[1][key]) for key in expected} == expected
    assert (records[0]["target"], rows[0]["target"]) == ("=b", "'=b")


@pytest.mark.parametrize(
    ("flags", "pairs"),
    [
        ("--n-jobs 2", "a=b ac =bc =ba ca c=b"),
        ("--top 1", "a=b =bc ca"),
        ("--target c", "=bc ac"),
        ("--source a --worst", "ac a=b"),
        ("--community --seeds a,=b --worst --top 1", "COMMUNITYa"),
        ("--source a --target c", "ac"),
    ],
)
def test_shapes(run, flags, pairs):
    records = json.loads(run(f"log.csv --format json {flags}")[1])
    assert [x["source"] + x["target"] for x in records] == pairs.split()


@pytest.mark.parametrize(
    ("flags", "p"),
    [
        ("bridge.csv --source 1 --functional", 4.16527),
        ("bridge.csv --source 1 --target P --g sqrt_belief", 6.45443),
        ("log.csv --source a --target c --c 6", 4),
        ("log.csv --source a --target c --relay-limit 0.5", 2),
        ("log.csv --source a --target c --columns from,to,p", 6),
        ("log.csv --source a --target c --explain", 6),
        ("log.csv --source c --target =b --seeds a=2", 3),
        ("log.csv --community --no-robust --seeds a --target =b --explain", 2),
        # A weight of 0.85 / 12, and a gain that takes the mean weight to 0.75.
        ("log.csv --community --seeds =b --target c", 8 * 0.75),
        ("log.csv --source a --robust --target c", 8 * (0.75 * 11.1 - 6) / 5.1),
    ],
)
def test_options_reach_the_model(run, flags, p):
    (record,) = json.loads(run(f"{flags} --format json")[1])
    assert record["p"] == pytest.approx(p, abs=1e-5)


def test_a_targets_table_opens_with_a_tally_and_ends_with_the_ignorant(run):
    rows = [
        ("none", "y", 1, 0),
        ("no", "x", 0, 9),
        ("yes", "x", 9, 0),
        ("torn", "x", 3, 4),
    ]
    ebsl.write_evidence(graph(rows), "x.csv")
    tally, _, *lines = run("x.csv --target x")[1].splitlines()
    assert tally.endswith("1 trust, 1 distrust, 1 are divided, 2 have no evidence")
    assert [x.split()[0] for x in lines] == ["yes", "torn", "no", "none", "y"]
    records = json.loads(run("x.csv --target x --format json")[1])
    assert [x["source"] for x in records] == ["yes", "none", "y", "torn", "no"]
    assert "use --community" in run("x.csv --source yes")[2]


@pytest.mark.parametrize("form", ["gexf", "graphml"])
def test_verdicts_for_gephi(run, form):
    assert run(f"bridge.csv --source 1 --output x.{form}")[:2] == (0, "")
    G = getattr(nx, f"read_{form}")(f"x.{form}")
    assert (G.nodes["2"]["p"], G.nodes["P"]["n"]) == pytest.approx((400, 37.48744))
    flags = "--source 1 --target 2 --format json --evidence"
    assert json.loads(run(f"x.{form} {flags}", "n, p")[1])[0]["p"] == 300


def test_running_out_of_memory_is_said_in_words(run, monkeypatch):
    def load(args):
        raise MemoryError

    monkeypatch.setattr(cli, "load", load)
    assert "not enough memory" in run("log.csv")[2]


def test_a_table_is_answered_without_a_graph(run, monkeypatch):
    monkeypatch.delattr(ebsl.EvidenceLog, "to_networkx")
    assert run("log.csv --source a --target c --explain --plot x.png")[0] == 0


def test_time_and_the_backtest(run, tmp_path):
    (tmp_path / "t.csv").write_text("a,b,8,2024-01-01\na,b,-4,2024-01-11\n")
    ask = "t.csv --source a --target b --format json"
    (x,) = json.loads(run(f"{ask} --until 2024-01-06 --half-life 5d")[1])
    assert (x["p"], x["n"]) == (4, 0)
    first, *_, last = json.loads(run(f"{ask} --history --half-life 5d --plot h.png")[1])
    assert (first["time"][:10], first["p"], last["p"], last["n"]) == (
        "2024-01-01",
        8,
        2,
        4,
    )
    assert "no times" in run("log.csv --until 2024-01-01")[2]

    ebsl.write_evidence(ebsl.random_market_log(20, ratings=300, seed=1), "m.csv")
    records = json.loads(
        run(
            "m.csv --backtest --split random --g sqrt_belief --format json --plot c.png"
        )[1]
    )
    assert [x["candidate"] for x in records] == [
        "sum",
        "count",
        "ebsl",
        "robust",
        "yours",
    ]
    assert (tmp_path / "h.png").exists() and (tmp_path / "c.png").exists()


def test_compare_and_explain(run):
    assert "0.4009" in run("bridge.csv --source 1 --target P --compare")[1]
    assert (
        "sl_canonical,0.0136"
        in run("bridge.csv --source 1 --target P --compare --format csv")[1]
    )
    assert "1 → 2 → 3 → 4 → 6 → 7" in run("bridge.csv --source 1 --target P --explain")[
        1
    ].replace("→ 5", "→ 4")


@pytest.mark.parametrize(
    ("flags", "start", "text"),
    [
        ("--plot x.png", b"\x89PNG", "P"),
        ("--community --seeds 1 2 --worst --plot x.png", b"\x89PNG", "robust rule"),
        ("--source 1 --plot x.svg", b"<?xml", "EBSL, as 1 sees it"),
        ("--source 1 --target P --explain --plot x.pdf", b"%PDF", "Trust of 1 in P"),
        ("--source 1 --target P --compare --plot x.png", b"\x89PNG", "uncertainty"),
    ],
)
def test_plots(run, tmp_path, monkeypatch, flags, start, text):
    written, save = [], Figure.savefig

    def spy(figure, *args, **options):
        save(figure, *args, **options)
        written.extend(x.get_text() for x in figure.findobj(Text) if x.get_visible())

    monkeypatch.setattr(Figure, "savefig", spy)
    assert run(f"bridge.csv {flags}")[0] == 0
    assert (tmp_path / flags.split()[-1]).read_bytes().startswith(start)
    assert text.lower() in " ".join(written).lower()


@pytest.mark.parametrize(
    "flags",
    [
        "--source 1",
        "--source 1 --target P",
        "--source 1 --robust --functional",
        "--community --seeds 1 --target 3",
        "--source 1 --output x.gexf",
    ],
)
def test_a_table_and_its_picture_share_one_solve(run, monkeypatch, flags):
    solves, settle = [], settling.settle
    monkeypatch.setattr(settling, "settle", lambda *x: solves.append(1) or settle(*x))
    assert run(f"bridge.csv {flags} --plot x.png")[0] == 0
    assert len(solves) == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "FILE"),
        ("missing.csv", "missing.csv: No such file"),
        ("missing.graphml", "No such file"),
        ("log.csv --source z", "'z' is not in the graph"),
        ("log.csv --source z", "--community"),
        ("log.csv --community --seeds a,z", "seed 'z'"),
        ("log.csv --community --seeds a=1,c", "--seeds must"),
        ("log.csv --community --source a", "either"),
        ("log.csv --source a --source c", "twice"),
        ("log.csv --source a --output x.xlsx", "would not be a .xlsx"),
        ("log.csv --source a --format csv --output x.json", "would not be a .json"),
        ("log.csv --output x.gexf", "one verdict a node"),
        ("log.csv --source a --c -1", "c must"),
        ("log.csv --source a --top x", "--top"),
        ("log.csv --source a --explain", "--target"),
        ("log.csv --source a --functional", "no functional edges"),
        ("log.csv --scale 1 5", "--scale needs"),
        ("log.csv --encoding klingon", "klingon"),
        ("log.csv --output log.csv", "overwrite"),
        ("log.csv --output nowhere/x.csv", "nowhere/x.csv"),
        ("log.csv --plot x.doc", ".png"),
        ("bridge.csv --source 1 --target 2 --functional", "--trust referral"),
        ("bridge.csv --source 1 --max-iter 2", "--max-iter"),
        ("bridge.csv --max-iter 2", "--max-iter"),
        ("bridge.csv --g linear --theta 1", "too small"),
    ],
)
def test_a_mistake_gives_one_line(run, line, cause):
    status, out, err = run(line)
    assert status != 0 and out == ""
    assert len(err.splitlines()) == 1 and cause in err


def test_output_is_all_or_nothing(run, tmp_path):
    # The first observers converge, and are written, before a later one fails.
    ebsl.write_evidence(
        graph([*((-i, 99, 1, 0) for i in range(1, 99)), *chain(30, 9)]), "deep.csv"
    )
    assert run("log.csv --output out.csv")[:2] == (0, "")
    good = (tmp_path / "out.csv").read_text()
    assert good.startswith("source,target,b,")
    assert run("deep.csv --max-iter 9 --output out.csv")[0] == 1
    assert (tmp_path / "out.csv").read_text() == good
    assert not list(tmp_path.glob(".*"))


def test_a_closed_pipe_is_quiet(tmp_path):
    ebsl.write_evidence(ebsl.random_trust_network(300, seed=1), tmp_path / "log.csv")
    command = [sys.executable, "-m", "nx_ebsl", tmp_path / "log.csv", "--n-jobs", "2"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().startswith(b"source")
        process.stdout.close()
        assert len(process.stderr.read().splitlines()) == 2  # how the file was read
    assert process.returncode == 0


def test_a_bar_shows_on_a_terminal_for_long_work(run, monkeypatch):
    monkeypatch.setattr(listing, "_LONG_WORK", 0)
    assert "100%" not in run("log.csv --target c")[2]
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "100%" in run("log.csv --target c")[2]


def test_help_version_and_the_example(run):
    assert run("--version")[:2] == (0, f"nx-ebsl {ebsl.__version__}\n")
    assert "examples:" in run("--help")[1]
    assert run("--example --source ada")[1].splitlines()[1].split()[:3] == [
        "ada",
        "ben",
        "0.8571",
    ]


def test_real_data(run, data):
    out = run("--source 1", data / "soc-sign-bitcoinotc.csv")[1]
    assert out.splitlines()[1].split()[1::4] == ["35", "665.657"]
    _, out, err = run(
        "--source 1050 --target film_251 --target-prefix film_ --ratings-scale 0.5 4 "
        "--format json --ratings",
        data / "filmtrust-ratings.txt",
        data / "filmtrust-trust.txt",
    )
    assert json.loads(out)[0]["p"] == pytest.approx(2 / 3.5)
    assert "warning" not in err


def test_a_written_explanation_has_the_unheard_and_the_reasons(run, tmp_path):
    (tmp_path / "f.csv").write_text("me,S,1\nS,f,9\nf,S,9\nnobody,S,-4\n")
    ask = "f.csv --source me --target S --explain --format json"
    found = json.loads(run(f"{ask} --robust")[1])
    assert [(x["witness"], x["reported_p"], x["p"]) for x in found] == [
        ("me", 1, 1),
        ("f", 9, 0),
        ("nobody", 0, 0),
    ]
    own, echo, unrated = (x["note"] for x in found)
    assert not own
    assert "praise" in echo
    assert "nobody" in unrated
    last = json.loads(run(ask)[1])[-1]
    assert (last["witness"], last["reported_n"], last["weight"]) == ("nobody", 4, 0)


def test_the_community_under_the_papers_rule_names_the_flag(run):
    assert "use --robust" in run("log.csv --community --no-robust")[2]
    assert (
        "use --robust" in run("log.csv --community --no-robust --target c --explain")[1]
    )


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("--sources a", 2, "--sources needs --html"),
        ("--html p.html --sources nobody", 1, "'nobody'"),
        ("--html p.html --sources a=2", 1, "--sources takes names"),
        ("--html p.html --sources c --remove-nodes c", 1, "--sources names 'c', which"),
        ("--html p.html --track-record --output x.csv", 2, "add --community or"),
    ],
)
def test_mistakes_with_the_page_are_named(run, flags, status, cause):
    found, _, err = run(f"log.csv {flags}")
    assert found == status
    assert cause in err
