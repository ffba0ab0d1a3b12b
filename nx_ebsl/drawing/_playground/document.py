"""The HTML file: the page, its styles and scripts, and the record that it opens on."""

import json
import re
from graphlib import TopologicalSorter
from importlib import resources
from string import Template

from ...algebra.colors import colors_of
from . import record
from .examples import example_records

_STYLES = ("controls.css", "layout.css", "picture.css", "results.css")
_IMPORT = re.compile(r'^import [^;]* from "\./([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
#: A comment that starts a line, or the spaces that do. No string spans lines.
_FOR_READERS = re.compile(
    r"^ *(?://[^\n]*\n|/\*.*?\*/\n)|^ +", re.MULTILINE | re.DOTALL
)
#: The opinions, as (b, d, u), between whose colours `shading.js` blends all others.
_BASE_OPINIONS = {
    "belief": (1, 0, 0),
    "conflict": (0.5, 0.5, 0),
    "disbelief": (0, 1, 0),
    "uncertainty": (0, 0, 1),
}


def assemble(start: record.Record) -> str:
    """The text of the whole file."""
    given = {
        "start": start,
        "examples": example_records(),
        "colors": {
            name: colors_of(*shares).tolist() for name, shares in _BASE_OPINIONS.items()
        },
        "limits": {
            "nodes": record.MOST_NODES,
            "edges": record.MOST_EDGES,
            "name": record.LONGEST_NAME,
            "text": record.LONGEST_TEXT,
            "most": record.MOST_EVIDENCE,
            "leastC": record.LEAST_C,
        },
    }
    return Template(_read("playground.html")).substitute(
        style="\n".join(map(_read, _STYLES)),
        # Without a "<", no name can end the element that holds it.
        given=json.dumps(given, separators=(",", ":")).replace("<", "\\u003c"),
        script=_FOR_READERS.sub("", _joined_scripts()),
    )


def _read(name: str) -> str:
    """The text of a file in this folder."""
    return (resources.files(__package__) / name).read_text("utf-8")


def _joined_scripts() -> str:
    """`main.js` and all that it needs, each after those that it imports.

    The files are modules, so that they can be linted. Here they share one scope, so no
    two of them may define the same name.
    """
    sources: dict[str, str] = {}
    order: TopologicalSorter[str] = TopologicalSorter()
    waiting = ["main.js"]
    while waiting:
        name = waiting.pop()
        if name not in sources:
            sources[name] = _read(name)
            imported = _IMPORT.findall(sources[name])
            order.add(name, *imported)
            waiting.extend(imported)
    joined = "\n".join(sources[name] for name in order.static_order())
    return _EXPORT.sub("", _IMPORT.sub("", joined))
