"""Which format a file has: by its content, and only a few by the file's name."""

import re
from importlib import import_module
from typing import NamedTuple

from ..._common.message import Message
from ..dialect import text
from ..limits import UnreadableFileError
from ..source import Source
from ..table import Grid, Table
from ..words import EDGE_LINE
from . import foreign


class _Format(NamedTuple):
    """A format that we read."""

    name: str
    #: The module of its reader, which is imported only once a file needs it.
    module: str
    #: The reader's name in that module.
    function: str = "read"
    #: The options that mean nothing for it.
    useless_options: str = "header comments sheet"


_TEXT_OPTIONS = "evidence delimiter encoding"
#: The binary formats, by their first bytes.
_BINARY_FORMATS = {
    b"PK\x03\x04": _Format(
        "a workbook or an archive", "archive", useless_options=_TEXT_OPTIONS
    ),
    b"PAR1\x15": _Format(
        "Parquet",
        "parquet",
        useless_options=f"{_TEXT_OPTIONS} header skip comments sheet",
    ),
}

#: All that may come before the name of the root of an XML document.
_XML_START = r"(?s)\s*(?:<[?!].*?)?<(?:\w+:)?"
_JSON_START = r"""(?x)
    \s* (//.*\s+)*              # comments, which the reader will refuse by name
    (   \{ \s* ["}]             # an object
    |   \[ \s* \{               # a list of objects
    |   \[ \s* ] \s* $          # an empty list
    |   \[ \s* \[ \s* ["\d-]    # a list of rows
    |   \[ \s* ["\d-] [^][]* ] \n \[    # a row on each line
    )
"""
#: The text formats other than tables, by a pattern for their start. The first wins.
_TEXT_FORMATS = {
    r"(?i)\s*%%?MatrixMarket\s": _Format("Matrix Market", "matrices"),
    _XML_START + r"graphml[\s>]": _Format("GraphML", "graphml"),
    _XML_START + r"gexf[\s>]": _Format("GEXF", "gexf"),
    _JSON_START: _Format("JSON", "json_data"),
    r"(?i)\*(vertices\s+\d|network\b)": _Format("Pajek", "pajek"),
    r"((Creator|Version)\s.*\s+)*graph\s*\[": _Format("GML", "gml"),
    EDGE_LINE: _Format("a NetworkX edge list", "edge_lists", "read_networkx"),
}
#: Nothing in its content tells SIF from a table, so it goes by the file's name.
_SIF = _Format("SIF", "edge_lists", "read_sif")

_LEADING_COMMENTS = re.compile(r"^\s*(?:[#%].*\n\s*)*")
_PACKED_ENDING = re.compile(r"\.(gz|bz2|xz)$")


def read(source: Source) -> Grid | Table:
    """Read a file of any format. What has no other format is a text table."""
    file_format = _format_of(source)
    if file_format is None:
        source.table.refuse("evidence sheet", "a text table")
        return text.read(source)

    source.table.refuse(file_format.useless_options, file_format.name)
    content = _read_as(file_format, source)
    table = content.table if isinstance(content, Grid) else content
    if not table.untyped:  # a workbook has noted its sheet instead
        table.notes.insert(0, file_format.name)
    return content


def _format_of(source: Source) -> _Format | None:
    """The format, or None for a text table. One that we cannot read is an error."""
    for first_bytes, file_format in _BINARY_FORMATS.items():
        if source.head.startswith(first_bytes):
            return file_format
    foreign.refuse_by_bytes(source)

    # With a word on lines or delimiters, the user says that it is a text table.
    options = source.table.options
    if options.delimiter is not None or options.skip:
        return None

    start = source.start.replace("\r\n", "\n").replace("\r", "\n")
    body = _LEADING_COMMENTS.sub("", start, count=1)
    for pattern, file_format in _TEXT_FORMATS.items():
        if re.match(pattern, start) or re.match(pattern, body):
            return file_format

    plain_name = _PACKED_ENDING.sub("", source.name.lower())
    if plain_name.endswith(".sif") and start and options.columns is None:
        return _SIF
    foreign.refuse_by_text(source, start, body, plain_name)
    return None


def _read_as(file_format: _Format, source: Source) -> Grid | Table:
    """Call the reader of a format. Any error that it raises gets the file's name."""
    try:
        module = import_module(f".{file_format.module}", __package__)
        reader = getattr(module, file_format.function)
        return reader(source)
    except (MemoryError, ImportError, Warning, UnreadableFileError):
        raise
    except Exception as error:  # each parser fails in ways of its own
        if len(error.args) == 1 and isinstance(error.args[0], Message):
            raise ValueError(error.args[0].within(source.name)) from None
        raise ValueError(
            f"{source.name} cannot be read as {file_format.name}: {_cause_of(error)}"
        ) from None


def _cause_of(error: Exception) -> str:
    """What a parser's error says about the file."""
    if isinstance(error, KeyError):
        return f"{error} is missing"
    if isinstance(error, RecursionError):
        return "it is nested too deeply"
    return str(error)
