"""Which format a file has: by its content, and only a few by the file's name."""

import re
from importlib import import_module
from typing import Any

from ..._common.message import Message
from ..dialect import text
from ..source import Source
from ..table import Grid, Table
from ..words import EDGE_LINE

#: How each format starts, its name, its reader, and the options that it has no use for.
#: A reader's module is imported only once a file needs it.
_BINARY: list[tuple[bytes, str, str, str]] = [
    (b"PK\x03\x04", "a workbook or an archive", "archive.read", ""),
    (b"PAR1\x15", "Parquet", "frames.read_parquet", "header skip comments sheet"),
]
_COMMENTS = r"^\s*(?:[#%].*\n\s*)*"
_XML = r"(?s)\s*(?:<[?!].*?)?<(?:\w+:)?"
#: An object, or a list of objects or rows, or a row on each line.
_JSON = r"""\s*(//.*\s+)*(\{\s*["}]|\[\s*(\{|]\s*$|\[\s*["\d-]|["\d-][^][]*]\n\[))"""
_TEXT: list[tuple[str, str, str]] = [
    (r"(?i)\s*%%?MatrixMarket\s", "Matrix Market", "matrices.read"),
    (_XML + r"graphml[\s>]", "GraphML", "xml_graphs.read_graphml"),
    (_XML + r"gexf[\s>]", "GEXF", "xml_graphs.read_gexf"),
    (_JSON, "JSON", "json_data.read"),
    (r"(?i)\*(vertices\s+\d|network\b)", "Pajek", "text_graphs.read_pajek"),
    (r"((Creator|Version)\s.*\s+)*graph\s*\[", "GML", "text_graphs.read_gml"),
    (EDGE_LINE, "a NetworkX edge list", "text_graphs.read_networkx"),
]

_AS_CSV = "save the table as CSV"
_BY_NETWORKX = "read it with {}, and pass the graph"
_AS_ROWS = "pass {} to from_ratings"
#: Formats that we know but cannot read, and how to convert them.
_FOREIGN_BYTES = [
    (b"\xd0\xcf\x11\xe0", "an Excel 97 workbook (.xls)", "save it as .xlsx or CSV"),
    (b"version https://git-lfs", "a Git LFS pointer", "fetch it with git lfs pull"),
    (b"/annex/objects/", "a git-annex pointer", "fetch it with git annex get"),
    (b"%PDF-", "a PDF", _AS_CSV),
    (b"\x89PNG", "a PNG image", _AS_CSV),
    (b"SQLite format 3\0", "an SQLite database", _AS_ROWS.format("a query's cursor")),
    (b"ARROW1", "an Arrow or Feather file", _AS_ROWS.format("pd.read_feather(...)")),
    (b"\x93NUMPY", "a NumPy array", _AS_ROWS.format("numpy.load(...)")),
    (b"\x89HDF", "an HDF5 file", _AS_CSV),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", "unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    (b"\x80\x04\x95", "a pickle", "if you trust it, load it, and pass what it holds"),
    (b"\x80\x05\x95", "a pickle", "if you trust it, load it, and pass what it holds"),
]
_DOT = r"(?i)(strict\s+)?(di)?graph\b[^\n,]*\s*\{"
_FOREIGN_TEXT = [
    (_DOT, ".dot .gv", "Graphviz DOT", _BY_NETWORKX.format("nx.nx_pydot.read_dot")),
    (r"LEDA\.GRAPH", ".leda", "a LEDA graph", _BY_NETWORKX.format("nx.read_leda")),
    (r">>graph6<<", ".g6", "graph6", _BY_NETWORKX.format("nx.read_graph6")),
    (r">>sparse6<<", ".s6", "sparse6", _BY_NETWORKX.format("nx.read_sparse6")),
    (r"(?i)nodedef>", ".gdf", "a GDF graph", "export it from Gephi as GEXF"),
    (r"(?i)dl[\s,]+n\w?\s*=", ".dl", "a UCINET DL file", "export it as Pajek or CSV"),
    (r"(c\b.*\n)*p (edge|col|sp|max|min) \d+ \d+", "", "a DIMACS graph", _AS_CSV),
    (r"(?i)<(\?xml|!doctype|html)", "", "HTML, or XML of another kind", _AS_CSV),
    (r"(?!)", ".tgf", "a TGF graph", "export it as GraphML"),
    (r"(?!)", ".yaml .yml", "YAML", _AS_ROWS.format("its records")),
    (r"(?!)", ".adjlist", "an adjacency list", _BY_NETWORKX.format("nx.read_adjlist")),
]


def read(source: Source) -> Grid | Table:
    options = source.table.options
    for magic, what, reader, useless in _BINARY:
        if source.head.startswith(magic):
            source.table.refuse(f"evidence delimiter encoding {useless}", what)
            return _parsed(reader, what, source)
    foreign = [x[1:] for x in _FOREIGN_BYTES if source.head.startswith(x[0])]

    # With a word on lines or delimiters, the user says that it is a text table.
    if not foreign and options.delimiter is None and not options.skip:
        start = source.start.replace("\r\n", "\n").replace("\r", "\n")
        body = re.sub(_COMMENTS, "", start, count=1)
        name = re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower())
        is_sif = name.endswith(".sif") and start != "" and options.columns is None
        for pattern, what, reader in [
            *_TEXT,
            *[("", "SIF", "text_graphs.read_sif")] * is_sif,
        ]:
            if re.match(pattern, start) or re.match(pattern, body):
                source.table.refuse("header comments sheet", what)
                return _parsed(reader, what, source)
        if re.match(r"#.*\n# GMT ", start):  # as nx.write_adjlist starts
            name = ".adjlist"
        for pattern, endings, what, advice in _FOREIGN_TEXT:
            if re.match(pattern, body) or name.endswith(tuple(endings.split())):
                foreign.append((what, advice))
    for what, advice in foreign[:1]:
        raise ValueError(f"{source.name} is {what}, which we cannot read; {advice}")
    source.table.refuse("evidence sheet", "a text table")
    return text.read(source)


def _parsed(reader: str, what: str, source: Source) -> Grid | Table:
    try:
        module, function = reader.split(".")
        found = getattr(import_module(f".{module}", __package__), function)(source)
    except (MemoryError, ImportError, Warning):
        raise
    except Exception as error:  # each parser fails in ways of its own
        cause: Any = error.args[0] if len(error.args) == 1 else str(error)
        if isinstance(error, ValueError) and str(cause).startswith(source.name):
            raise
        if isinstance(cause, Message):
            raise ValueError(cause.within(source.name)) from None
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        cause = "it is nested too deeply" if type(error) is RecursionError else cause
        raise ValueError(f"{source.name} cannot be read as {what}: {cause}") from None
    table = found.table if isinstance(found, Grid) else found
    table.notes[:0] = [what] * (not table.untyped)
    return found
