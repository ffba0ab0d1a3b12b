"""The formats of the command's output, and the file names that go with them."""

import re
from pathlib import Path

#: The format that each ending of --output stands for.
FORMATS = {".csv": "csv", ".json": "json", ".gexf": "gexf", ".graphml": "graphml"}
GRAPH_FORMATS = ("gexf", "graphml")
PICTURE_ENDINGS = (".png", ".svg", ".pdf")
PAGE_ENDINGS = (".html", ".htm")
#: Endings that promise a format which --output does not write.
FOREIGN_ENDING = re.compile(
    r"\.(xlsx?|ods|parquet|feather|tsv|jsonl|ndjson|xml|ya?ml|html?|gml|net|mtx|dot|gv"
    r"|gdf|png|jpe?g|svg|pdf|docx|zip|xz|zst|pkl|pickle|np[yz]|db|sqlite)"
)


def ending_of(path: str | None) -> str:
    """The ending that tells a file's format, before any for compression."""
    if path is None:
        return ""
    unpacked = re.sub(r"\.(gz|bz2)$", "", path.lower())
    return Path(unpacked).suffix


def format_of(output: str | None) -> str:
    """The format that the name of --output stands for; a table if there is none."""
    return FORMATS.get(ending_of(output), "table")
