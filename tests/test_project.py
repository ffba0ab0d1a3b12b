"""The project's own structure, and its manual and notebooks."""

import ast
import inspect
import re
import runpy
import shlex
import subprocess
import sys
from collections import defaultdict
from importlib.util import resolve_name
from pathlib import Path

import nbformat
import networkx as nx
import pytest
from nbclient import NotebookClient

import nx_ebsl as ebsl
from nx_ebsl._cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
LAYERS = [
    "_common",
    "algebra",
    "evidence",
    "_reading",
    "log",
    "_solver",
    "results",
    "model",
    "algorithms",
    "drawing readwrite generators",
    "_cli",
]
LAYER_OF = {name: i for i, names in enumerate(LAYERS) for name in names.split()}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_follow_the_layers():
    for path in ROOT.glob("nx_ebsl/*/**/*.py"):
        folder = path.relative_to(ROOT).parts[1]
        for name in imports(path):
            top, *rest = name.split(".")
            assert top != "nx_ebsl" or LAYER_OF[rest[0]] <= LAYER_OF[folder], (
                path,
                name,
            )
            assert top != "networkx" or folder not in ("algebra", "_solver", "results")
            assert top != "matplotlib" or folder == "drawing", path


def test_no_files_import_each_other():
    files = (x for x in ROOT.glob("nx_ebsl/**/*.py") if x.name != "__main__.py")
    paths = {
        ".".join(x.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): x
        for x in files
    }
    G = nx.DiGraph()
    for module, path in paths.items():
        for name in imports(path):
            # A name is that of a module, or of something in one.
            used = name if name in paths else name.rpartition(".")[0]
            if used in paths:
                G.add_edge(module, used)
    assert len(G) > 200
    assert [x for x in nx.strongly_connected_components(G) if len(x) > 1] == []


def test_the_papers_file_names_none_of_our_extensions():
    text = (ROOT / "nx_ebsl" / "_solver" / "paper.py").read_text("utf-8").lower()
    assert not re.search("seed|cheat|relay|robust|block|cutoff|community|flow-sl", text)
    assert "section 6.1" in text and "section 6.2" in text


def functions_run_by(call):
    """Each of our functions that the call runs, as (file, name)."""
    found = set()

    def note(frame, event, _):
        path = Path(frame.f_code.co_filename)
        if event == "call" and ROOT / "nx_ebsl" in path.parents:
            found.add((path.relative_to(ROOT).as_posix(), frame.f_code.co_name))

    sys.setprofile(note)
    try:
        call()
    finally:
        sys.setprofile(None)
    return found


def test_a_plain_call_runs_the_paper_and_no_cache_seeds_or_robust_rule():
    G = ebsl.loop_network()
    run = functions_run_by(
        lambda: (ebsl.ebsl_reputation(G, 1), ebsl.ebsl_functional_trust(G, 1))
    )
    in_paper = {name for path, name in run if path.endswith("paper.py")}
    steps = {"accepted", "weights", "fixed_point", "reputation", "functional_trust"}
    assert steps <= in_paper
    assert [x for x in run if re.search("cache|seed|robust|cutoff", str(x))] == []


def test_each_use_of_a_private_member_says_why():
    for path in ROOT.glob("nx_ebsl/**/*.py"):
        for rest in re.findall("noqa: SLF001(.*)", path.read_text("utf-8")):
            assert re.match(r" - \w+ \w+", rest), path


def test_the_solver_imports_nothing_that_reads_graphs():
    pending, seen = list(ROOT.glob("nx_ebsl/_solver/**/*.py")), set()
    for path in pending:
        for name in set(imports(path)) - seen:
            seen.add(name)
            assert not name.startswith("networkx"), path
            module = ROOT / name.replace(".", "/")
            files = (x.with_suffix(".py") for x in (module, module.parent))
            pending += filter(Path.exists, files)
    assert "nx_ebsl.algebra.opinion.Opinion" in seen


def test_importing_loads_nothing_that_is_seldom_used():
    code = "import sys, nx_ebsl; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    seldom = {"joblib", "scipy.sparse.csgraph", "scipy.linalg", "matplotlib", "pandas"}
    before = "import sys, networkx, scipy.sparse; print(*sys.modules)"
    anyway = subprocess.check_output([sys.executable, "-c", before], text=True).split()
    assert not (seldom | {"nx_ebsl._reading.formats"}) & set(loaded) - set(anyway)


def test_the_library_changes_no_global_state():
    forbidden = (
        r"\bgc\.|catch_warnings|simplefilter|filterwarnings|np\.seterr|random\.seed"
    )
    for path in ROOT.glob("nx_ebsl/**/*.py"):
        assert "_cli" in path.parts or not re.search(forbidden, path.read_text("utf-8"))


def test_an_option_has_one_default_everywhere():
    on_purpose = {
        ("read_evidence", "kind"),
        ("read_log", "kind"),
        ("explore", "source"),
        ("random_market_log", "ratings"),
        ("backtest", "progress"),
        ("ebsl_sign_prediction", "robust"),
        ("read_evidence", "progress"),
        ("read_log", "progress"),
        ("from_ratings", "kind"),
        ("draw_convergence", "g"),
        ("consensus", "method"),  # a way to fuse, and not a method of sl_trust
        ("compare_methods", "alpha"),
        ("flow_reputation", "alpha"),  # as in nx.pagerank; in pictures it is opacity
        ("draw_explanation", "k"),
        ("worked_steps", "method"),
        ("ebsl_influence", "k"),
        ("ebsl_influence", "by"),  # what to remove, and not a way to discount
        ("draw_influence", "k"),
        ("draw_influence", "by"),
        ("ebsl_community_reputation", "trust"),
        ("ebsl_sign_prediction", "count_once"),
        ("ebsl_community_reputation", "robust"),
    }
    defaults = defaultdict(set)
    for name in ebsl.__all__:
        if inspect.isfunction(function := getattr(ebsl, name)):
            for x in inspect.signature(function).parameters.values():
                if x.default is not x.empty and (name, x.name) not in on_purpose:
                    defaults[x.name].add(x.default)
    assert {option: found for option, found in defaults.items() if len(found) > 1} == {}


def test_the_reference_lists_everything_public():
    page = (ROOT / "docs" / "reference.rst").read_text("utf-8")
    listed = re.findall(r"^(?:   |.. data:: )(\w+)$", page, re.M)
    assert sorted(listed) == sorted(ebsl.__all__)


def test_the_gallery_shows_every_kind_of_picture():
    scripts = "".join(x.read_text("utf-8") for x in ROOT.glob("docs/examples/*/*.py"))
    pictures = {x for x in ebsl.__all__ if x.startswith(("draw_", "animate_"))}
    assert pictures <= set(re.findall(r"ebsl\.(\w+)\(", scripts))


def test_the_table_of_settings_is_current():
    table = runpy.run_path(str(ROOT / "docs" / "settings_table.py"))["table"]()
    assert "`ebsl_reputation`" in table
    assert table in (ROOT / "docs" / "api.md").read_text("utf-8")


def test_the_citation_names_this_version():
    lines = (ROOT / "CITATION.cff").read_text("utf-8").splitlines()
    assert f"version: {ebsl.__version__}" in lines


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    pages = {x.name for x in ROOT.glob("docs/*.md")} - {"index.md"}
    assert pages <= set(re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", readme, re.M))


def fenced(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def blocks(page, language):
    return fenced(page.read_text("utf-8"), language)


def programs():
    """The Python of each page as one program; but each recipe must run alone."""
    for page in PAGES:
        text = page.read_text("utf-8")
        for part in text.split("\n## ") if page.stem == "recipes" else [text]:
            if code := "\n".join(fenced(part, "python")):
                title = part.splitlines()[0].strip("# ")
                yield pytest.param(code, id=f"{page.name}: {title}")


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    """A folder with made-up stand-ins for the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    Path("filmtrust-trust.txt").write_text("2 7 1\n")
    Path("filmtrust-ratings.txt").write_text("7 7 3.5\n")


@pytest.mark.parametrize("code", list(programs()))
def test_python_examples_print_what_their_comments_say(code, workplace):
    Path("example.py").write_text(code, "utf-8")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "example.py"],
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    assert not re.search(r"example\.py:\d+: \w*Warning", done.stderr), done.stderr
    assert done.stdout.split() == " ".join(re.findall("# -> (.*)", code)).split()


@pytest.mark.parametrize(
    "line", blocks(ROOT / "docs" / "command.md", "sh")[0].splitlines()
)
def test_command_examples(line, workplace):
    assert main(shlex.split(line)[1:]) == 0


def test_the_way_from_a_file_to_a_ring(workplace, capsys):
    page = ROOT / "docs" / "find-the-cheats.md"
    exec(blocks(page, "python")[0], {})
    for line in "".join(blocks(page, "sh")).splitlines():
        assert main(shlex.split(line)[1:]) == 0
    out, err = capsys.readouterr()
    assert "sam, kim, lee, max, pat  5" in out and "warning" not in err
    assert "not heard: they are trusted only through the one they praise" in out


def test_the_table_on_fading_is_current(data):
    log = ebsl.read_log(data / "soc-sign-bitcoinotc.csv")
    G = log.to_networkx()
    sums = {x: G.in_degree(x, "p") - G.in_degree(x, "n") for x in G}
    seeds = sorted(sums, key=sums.get)[-10:]
    page = (ROOT / "docs" / "time-and-prediction.md").read_text("utf-8")
    rows = re.findall(r"^\| `(.*)` \| (\d+) \|$", page, re.M)
    assert rows
    for half_life, count in rows:
        view = ebsl.ebsl_community_reputation(
            log, seeds, half_life=ast.literal_eval(half_life)
        )
        assert (view.expectation() < 0.2).sum() == int(count)


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        if anchor:
            text = re.sub("[`']", "", target.read_text("utf-8"))
            headings = re.findall("^#+ (.*)", text, re.M)
            assert anchor in [x.lower().replace(" ", "-") for x in headings]


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda x: x.stem
)
def test_a_notebook_runs_and_its_stored_output_is_current(path, tmp_path):
    def printed(notebook):
        outputs = [x for cell in notebook.cells for x in cell.get("outputs", [])]
        assert any("image/png" in x.get("data", {}) for x in outputs)
        return "".join(x.text for x in outputs if x.get("name") == "stdout")

    notebook = nbformat.read(path, as_version=4)
    stored = printed(notebook)
    # The answers are folded away in the text, each with code that checks it.
    answers = [x.source for x in notebook.cells if x.source.startswith("<details>")]
    (exercises,) = (x.source for x in notebook.cells if "## Exercises" in x.source)
    assert len(answers) == len(re.findall(r"^\d\. ", exercises, re.M)) > 0
    for answer in answers:
        (code,) = fenced(answer, "python")
        assert "assert " in code
        notebook.cells.append(nbformat.v4.new_code_cell(code))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert printed(notebook) == stored
