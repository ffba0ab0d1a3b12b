"""Formulas, and links to NetworkX, for a site that is built and read with no network.

Sphinx would load MathJax from the web for the first, and NetworkX's index of names for
the second. Here formulas become MathML, which browsers show by themselves.
"""

import re

import networkx as nx
from docutils import nodes
from latex2mathml.converter import convert

NETWORKX = "https://networkx.org/documentation/stable/reference"
GRAPHS = ("Graph", "DiGraph", "MultiGraph", "MultiDiGraph")
#: The page that describes each of NetworkX's types.
PAGES = {name: f"classes/{name.lower()}" for name in GRAPHS}
PAGES |= dict.fromkeys(nx.exception.__all__, "exceptions")


def write_inline_formula(writer, node):
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def write_block_formula(writer, node):
    formula = convert(node.astext(), display="block")
    writer.body.append(f"<p>{formula}</p>")
    raise nodes.SkipNode


def link_to_networkx(app, env, node, text):
    module, _, name = node["reftarget"].rpartition(".")
    if module not in ("networkx", "nx") or name not in PAGES:
        return None
    address = f"{NETWORKX}/{PAGES[name]}.html#networkx.{name}"
    return nodes.reference("", "", text, internal=False, refuri=address)


def use_the_themes_icons(app, name, template, context, tree):
    """Matplotlib's movie player loads an icon font from the web. The theme has one."""
    if "body" in context:
        context["body"] = re.sub("<link[^>]*font-awesome[^>]*>", "", context["body"])


def setup(app):
    app.add_html_math_renderer(
        "mathml", (write_inline_formula, None), (write_block_formula, None)
    )
    app.connect("missing-reference", link_to_networkx)
    app.connect("html-page-context", use_the_themes_icons)
    return {"parallel_read_safe": True}
