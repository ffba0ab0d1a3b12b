"""What GraphML and GEXF share: the XML document, and attributes with declared types.

We do not use NetworkX's readers, which drop nested graphs and merge mixed edges.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from .. import words
from ..source import Source

_DECLARED_ENCODING = re.compile(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_DECLARATION = re.compile(r"^<\?xml.*?\?>")


def boolean(text: str) -> bool:
    """The value of a text such as "true" or "0"."""
    return words.TRUTH[text.strip().lower()]


#: For each declared type, the function that reads a value. Any other type is text.
_READERS: dict[str, Callable[[str], Any]] = {
    "boolean": boolean,
    "byte": int,
    "short": int,
    "int": int,
    "integer": int,
    "long": int,
    "float": float,
    "double": float,
    "bigdecimal": float,
    "biginteger": float,
}


def root_of(source: Source) -> Element:
    """The document, in the encoding that it declares, and without its namespaces."""
    declared = _DECLARED_ENCODING.match(source.start)
    if declared:
        source.declare_encoding(declared[1])
    text = source.text(marks=b"<=").lstrip()
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which could exhaust the memory")

    root = fromstring(_DECLARATION.sub("", text))
    for element in root.iter():
        _, _, element.tag = element.tag.rpartition("}")
    if root.find("graph") is None:
        raise ValueError("it holds no graph")
    return root


def node_ids(graph: Element) -> list[str]:
    """The ids of all nodes, also of those in nested graphs."""
    return [node.attrib["id"] for node in graph.iter("node")]


class DeclaredAttributes:
    """The attributes that a file declares, each under an id.

    Each of the `declarations` gives a name in its `name_field`, and a type in its
    `type_field`.
    """

    def __init__(
        self, declarations: list[Element], name_field: str, type_field: str
    ) -> None:
        self._names: dict[str, str] = {}
        self._readers: dict[str, Callable[[str], Any]] = {}
        for declaration in declarations:
            key = declaration.attrib["id"]
            self._names[key] = declaration.get(name_field, key)
            self._readers[key] = _READERS.get(declaration.get(type_field, ""), str)

        #: By name, the values of an edge that gives none of its own.
        self.defaults: dict[str, Any] = {}
        for declaration in declarations:
            key = declaration.attrib["id"]
            self.defaults |= self.read(key, declaration.findtext("default"))

    def assume_number(self, name: str) -> None:
        """Let a file use an attribute that it does not declare, as a number."""
        self._names.setdefault(name, name)
        self._readers.setdefault(name, float)

    def read(self, key: str, text: str | None) -> dict[str, Any]:
        """One attribute, as a dict from its name to its value. Empty if it is blank."""
        if key not in self._names:
            raise ValueError(f"the attribute {key!r} is not declared")
        if text is None or not text.strip():
            return {}
        read_value = self._readers[key]
        try:
            value = read_value(text)
        except (ValueError, KeyError):
            value = _undeclared_value(text)
        return {self._names[key]: value}


def _undeclared_value(text: str) -> Any:
    """The value of a text that is not of its declared type.

    NetworkX declares the type of the first value that it writes, so that a `long` may
    hold 2.5. A value that is no evidence is refused later, if it is used as that.
    """
    for number_type in (int, float):
        with suppress(ValueError):
            return number_type(text)
    if text.strip().lower() in ("true", "false"):
        return boolean(text)
    return text
