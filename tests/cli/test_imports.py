"""The command gets every answer from public names, and needs little else."""

import ast
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import nx_ebsl as ebsl

ROOT = Path(ebsl.__file__).parents[1]
FILES = sorted(ROOT.glob("nx_ebsl/_cli/**/*.py"))

#: Every module from which the command takes a name that is not public, and why.
PRIVATE = {
    "_common.errors": "to warn, and to leave out a warning that the notes repeat",
    "_common.message": "to word a message with flags in the place of keywords",
    "_common.types": "type aliases, and the choices of --rank-by",
    "_common.version": "--version",
    "algebra._rules": "the choices of --g",
    "_reading": "FILE and --ratings are planned apart, and then read as one log",
    "_reading.options": "the options of those two plans",
    "log._convert": "the ratings of those two plans",
    "log._log": "the log of those ratings",
    "_reading.lists": "the files of --seeds, --blocked and --known",
    **{
        f"_reading.lists.{part}": "the files of --remove-edges and --remove-nodes"
        for part in ("entries", "layout", "rows", "seeds", "unused", "vocabulary")
    },
    "_common.text": "plurals in the notes",
    "results._tables": "a table's figures and names, as the results print them",
    "readwrite._files": "files that are replaced whole, and CSV with no formulas",
    "drawing._canvas": "to save a figure with no screen",
}


def nodes_of(path):
    return ast.walk(ast.parse(path.read_text("utf-8")))


def library_imports():
    """Each name that the command imports from the library, with its module."""
    for path in FILES:
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in nodes_of(path):
            if isinstance(node, ast.Import):
                assert not any(x.name.startswith("nx_ebsl") for x in node.names), path
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                top, *parts = module.split(".")
                if top == "nx_ebsl" and parts[:1] != ["_cli"]:
                    yield from ((module, alias.name) for alias in node.names)


def is_public(module, name):
    """Whether it is one of the package's public names, from a public module."""
    if name not in ebsl.__all__ or "._" in module:
        return False
    return getattr(import_module(module), name) is getattr(ebsl, name)


def test_these_are_all_the_private_modules_that_the_command_uses():
    used = {
        module.removeprefix("nx_ebsl.")
        for module, name in library_imports()
        if not is_public(module, name)
    }
    assert used == set(PRIVATE)


def test_none_of_them_gives_an_answer():
    layers = {module.partition(".")[0] for module in PRIVATE}
    assert layers.isdisjoint({"_solver", "model", "algorithms"})


def test_the_command_imports_no_private_name():
    names = {name for _, name in library_imports()}
    assert {name for name in names if name.startswith("_")} == {"__version__"}


def test_the_command_uses_no_private_member_but_its_own():
    assert FILES
    for path in FILES:
        for node in nodes_of(path):
            if not isinstance(node, ast.Attribute) or node.attr.endswith("__"):
                continue
            if node.attr.startswith("_"):
                assert ast.unparse(node.value) == "self", (path, node.attr)
