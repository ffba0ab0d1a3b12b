"""Formats that we know but cannot read, and how to convert each."""

import re
from typing import NamedTuple

from ..limits import UnreadableFileError
from ..source import Source

_SAVE_AS_CSV = "save the table as CSV"
_UNPACK = "unpack it first"
_UNPICKLE = "if you trust it, load it, and pass what it holds"


def _pass_rows(rows: str) -> str:
    """The advice to load the rows in another way."""
    return f"pass {rows} to from_ratings"


def _pass_graph(reader: str) -> str:
    """The advice to read the graph with a function of NetworkX."""
    return f"read it with {reader}, and pass the graph"


#: By the first bytes of a file: what it is, and the advice.
_BY_FIRST_BYTES = {
    b"\xd0\xcf\x11\xe0": ("an Excel 97 workbook (.xls)", "save it as .xlsx or CSV"),
    b"version https://git-lfs": ("a Git LFS pointer", "fetch it with git lfs pull"),
    b"/annex/objects/": ("a git-annex pointer", "fetch it with git annex get"),
    b"%PDF-": ("a PDF", _SAVE_AS_CSV),
    b"\x89PNG": ("a PNG image", _SAVE_AS_CSV),
    b"SQLite format 3\0": ("an SQLite database", _pass_rows("a query's cursor")),
    b"ARROW1": ("an Arrow or Feather file", _pass_rows("pd.read_feather(...)")),
    b"\x93NUMPY": ("a NumPy array", _pass_rows("numpy.load(...)")),
    b"\x89HDF": ("an HDF5 file", _SAVE_AS_CSV),
    b"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"\x80\x04\x95": ("a pickle", _UNPICKLE),
    b"\x80\x05\x95": ("a pickle", _UNPICKLE),
}


class _TextFormat(NamedTuple):
    """A text format, which shows by a `pattern` for its start or by its file name."""

    what: str
    advice: str
    pattern: str | None = None
    endings: tuple[str, ...] = ()


_TEXT_FORMATS = [
    _TextFormat(
        "Graphviz DOT",
        _pass_graph("nx.nx_pydot.read_dot"),
        r"(?i)(strict\s+)?(di)?graph\b[^\n,]*\s*\{",
        (".dot", ".gv"),
    ),
    _TextFormat(
        "a LEDA graph", _pass_graph("nx.read_leda"), r"LEDA\.GRAPH", (".leda",)
    ),
    _TextFormat("graph6", _pass_graph("nx.read_graph6"), r">>graph6<<", (".g6",)),
    _TextFormat("sparse6", _pass_graph("nx.read_sparse6"), r">>sparse6<<", (".s6",)),
    _TextFormat(
        "a GDF graph", "export it from Gephi as GEXF", r"(?i)nodedef>", (".gdf",)
    ),
    _TextFormat(
        "a UCINET DL file",
        "export it as Pajek or CSV",
        r"(?i)dl[\s,]+n\w?\s*=",
        (".dl",),
    ),
    _TextFormat(
        "a DIMACS graph", _SAVE_AS_CSV, r"(c\b.*\n)*p (edge|col|sp|max|min) \d+ \d+"
    ),
    _TextFormat(
        "HTML, or XML of another kind", _SAVE_AS_CSV, r"(?i)<(\?xml|!doctype|html)"
    ),
    _TextFormat("a TGF graph", "export it as GraphML", endings=(".tgf",)),
    _TextFormat("YAML", _pass_rows("its records"), endings=(".yaml", ".yml")),
    _TextFormat(
        "an adjacency list", _pass_graph("nx.read_adjlist"), endings=(".adjlist",)
    ),
]
#: The comments with which `nx.write_adjlist` starts a file.
_ADJACENCY_LIST = re.compile(r"#.*\n# GMT ")


def foreign_error(source: Source, what: str, advice: str) -> ValueError:
    """The error that says `what` a file is, and what to do with it."""
    return UnreadableFileError(
        f"{source.name} is {what}, which we cannot read; {advice}"
    )


def refuse_by_bytes(source: Source) -> None:
    """Raise an error if the first bytes show a foreign format."""
    for first_bytes, (what, advice) in _BY_FIRST_BYTES.items():
        if source.head.startswith(first_bytes):
            raise foreign_error(source, what, advice)


def refuse_by_text(source: Source, start: str, body: str, plain_name: str) -> None:
    """Raise an error if the first lines or the file's name show a foreign format.

    The `body` is the `start` less its leading comments. The `plain_name` is in lower
    case, and has no ending such as ".gz".
    """
    if _ADJACENCY_LIST.match(start):
        plain_name = ".adjlist"
    for what, advice, pattern, endings in _TEXT_FORMATS:
        starts_alike = pattern is not None and re.match(pattern, body)
        if starts_alike or plain_name.endswith(endings):
            raise foreign_error(source, what, advice)
