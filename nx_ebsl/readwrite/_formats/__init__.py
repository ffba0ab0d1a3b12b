"""One module a format. Each has `read(source, hints)`, which gives a `Table`.

A format is told by its content, and only a few without any mark by the file's name.
"""

import re
from collections.abc import Callable

from ...evidence._table.table import Hints, Table
from .._source import Source
from . import (
    delimited,
    edge_list,
    gexf,
    gml,
    graphml,
    json_data,
    matrix_market,
    pajek,
    parquet,
    workbook,
)

_BINARY = {b"PK\x03\x04": workbook.read, b"PAR1\x15": parquet.read}
_COMMENTS = r"^\s*(?:[#%].*\n\s*)*"
_XML = r"(?s)\s*(?:<[?!].*?)?<(?:\w+:)?"
_TEXT: list[tuple[str, str, Callable[[Source, Hints], Table]]] = [
    (r"(?i)\s*%%?MatrixMarket\s", "Matrix Market", matrix_market.read),
    (_XML + r"graphml[\s>]", "GraphML", graphml.read),
    (_XML + r"gexf[\s>]", "GEXF", gexf.read),
    (r"""\s*(\{\s*["}]|\[\s*(\{|\]\s*$|\[\s*["\d-]))""", "JSON", json_data.read),
    (r"(?i)\*(vertices\s+\d|network\b)", "Pajek", pajek.read),
    (r"((Creator|Version)\s.*\s+)*graph\s*\[", "GML", gml.read),
    (edge_list.LINE, "a NetworkX edge list", edge_list.read),
]

_AS_CSV = "save the table as CSV"
_BY_NETWORKX = "read it with {}, and pass the graph"
_FOREIGN_BYTES = {
    b"\xd0\xcf\x11\xe0": ("an Excel 97 workbook (.xls)", "save it as .xlsx or CSV"),
    b"%PDF-": ("a PDF", _AS_CSV),
    b"\x89PNG": ("a PNG image", _AS_CSV),
    b"SQLite format 3\0": ("an SQLite database", "pass a query's rows to from_ratings"),
    b"ARROW1": (
        "an Arrow or Feather file",
        "pass pandas.read_feather(...) to from_ratings",
    ),
    b"\x93NUMPY": ("a NumPy array", "pass numpy.load(...) to from_ratings"),
    b"\x89HDF": ("an HDF5 file", _AS_CSV),
    b"\x28\xb5\x2f\xfd": ("a Zstandard archive", "unpack it first"),
    b"7z\xbc\xaf": ("a 7-Zip archive", "unpack it first"),
    **dict.fromkeys(
        (b"\x80\x04\x95", b"\x80\x05\x95"),
        ("a pickle", "if you trust it, load it with pickle, and pass what it holds"),
    ),
}
_FOREIGN_TEXT = [
    (
        r"(?i)(strict\s+)?(di)?graph\b[^\n,]*\s*\{",
        ".dot .gv",
        "Graphviz DOT",
        _BY_NETWORKX.format("nx.nx_pydot.read_dot"),
    ),
    (r"LEDA\.GRAPH", ".leda", "a LEDA graph", _BY_NETWORKX.format("nx.read_leda")),
    (r">>graph6<<", ".g6", "graph6", _BY_NETWORKX.format("nx.read_graph6")),
    (r">>sparse6<<", ".s6", "sparse6", _BY_NETWORKX.format("nx.read_sparse6")),
    (r"(?i)nodedef>", ".gdf", "a GDF graph", "export it from Gephi as GEXF"),
    (r"(?i)dl[\s,]+n\w?\s*=", ".dl", "a UCINET DL file", "export it as Pajek or CSV"),
    (r"(c\b.*\n)*p (edge|col|sp|max|min) \d+ \d+", "", "a DIMACS graph", _AS_CSV),
    (
        r"(?i)<(\?xml|!doctype|html)",
        "",
        "XML or HTML, but neither GraphML nor GEXF",
        _AS_CSV,
    ),
    (r"(?!)", ".tgf", "a TGF graph", "export it as GraphML"),
    (r"(?!)", ".yaml .yml", "YAML", "pass its records to from_ratings"),
    (r"(?!)", ".adjlist", "an adjacency list", _BY_NETWORKX.format("nx.read_adjlist")),
]


def read(source: Source, hints: Hints) -> Table:
    for magic, binary in _BINARY.items():
        if source.head.startswith(magic):
            return binary(source, hints)
    for magic, (what, advice) in _FOREIGN_BYTES.items():
        if source.head.startswith(magic):
            raise ValueError(f"{source.name} is {what}, which we cannot read; {advice}")

    # With a word on lines or delimiters, the user says that it is a text table.
    if hints.delimiter is None and not hints.skip:
        start = source.start.replace("\r\n", "\n").replace("\r", "\n")
        body = re.sub(_COMMENTS, "", start, count=1)
        for pattern, what, reader in _TEXT:
            if re.match(pattern, start) or re.match(pattern, body):
                hints.refuse("header comments sheet", source.name, what)
                return _parsed(reader, what, source, hints)
        name = re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower())
        if re.match(r"#.*\n# GMT ", start):  # as nx.write_adjlist starts
            name = ".adjlist"
        for pattern, endings, what, advice in _FOREIGN_TEXT:
            if re.match(pattern, body) or name.endswith(tuple(endings.split())):
                raise ValueError(
                    f"{source.name} is {what}, which we cannot read; {advice}"
                )
    hints.refuse("evidence sheet", source.name, "a text table; see columns=")
    return delimited.read(source, hints)


def _parsed(
    reader: Callable[[Source, Hints], Table], what: str, source: Source, hints: Hints
) -> Table:
    try:
        table = reader(source, hints)
    except (MemoryError, ImportError, Warning):
        raise
    except Exception as error:  # each parser fails in ways of its own
        if source.name in str(error):
            raise
        cause = (
            "it is nested too deeply"
            if isinstance(error, RecursionError)
            else str(error)
        )
        cause = f"{cause} is missing" if isinstance(error, KeyError) else cause
        raise ValueError(f"{source.name} cannot be read as {what}: {cause}") from None
    table.notes.insert(0, what)
    table.doubts += source.doubts
    return table
