"""Settings for the manual's site. The README has the command that builds it."""

import inspect
import sys
from pathlib import Path

from numpydoc.xref import DEFAULT_LINKS

import nx_ebsl

_docs = Path(__file__).parent
sys.path.insert(0, str(_docs / "_ext"))

from offline import PAGES as _NETWORKX_TYPES  # noqa: E402

project = "nx-ebsl"
author = copyright = "The nx-ebsl developers"
release = nx_ebsl.__version__

extensions = [
    "sphinx.ext.autosummary",
    "sphinx.ext.viewcode",
    "numpydoc",
    "myst_nb",
    "sphinx_gallery.gen_gallery",
    "offline",
    "live_playground",
]
templates_path = ["_templates"]
exclude_patterns = ["_templates", "examples", "gallery/**.ipynb"]
default_role = "py:obj"

autodoc_typehints = "none"  # the docstrings give the types in words
numpydoc_show_class_members = False
# Of the words in a parameter's type, link only our classes and those of NetworkX.
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"
numpydoc_xref_aliases = {
    **{word: word for word in DEFAULT_LINKS},  # these would need Python's own manual
    "graph": "networkx.Graph",
    **{name: f"networkx.{name}" for name in _NETWORKX_TYPES},
    **{
        name: f"nx_ebsl.{name}"
        for name in nx_ebsl.__all__
        if inspect.isclass(getattr(nx_ebsl, name))
    },
}

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the notebooks hold their outputs, and the tests run them

sphinx_gallery_conf = {
    "examples_dirs": "examples",
    "gallery_dirs": "gallery",
    "within_subsection_order": "FileNameSortKey",
    "download_all_examples": False,
    "write_computation_times": False,
    "remove_config_comments": True,
    "matplotlib_animations": (True, "jshtml"),
    "abort_on_example_error": True,
}

html_theme = "pydata_sphinx_theme"
html_title = f"nx-ebsl {release}"
html_math_renderer = "mathml"
html_static_path = ["_static"]
html_css_files = ["tables.css"]
html_show_sourcelink = False
html_sidebars = {"**": ["sidebar-nav-bs"], "index": [], "recipes": [], "glossary": []}

# Sphinx reads only this folder, so the notebooks are copied in as the tutorial.
(_docs / "tutorial").mkdir(exist_ok=True)
for _notebook in _docs.parent.glob("notebooks/*.ipynb"):
    _text = _notebook.read_text("utf-8").replace("](../docs/", "](../")
    _copy = _docs / "tutorial" / _notebook.name
    if not _copy.exists() or _copy.read_text("utf-8") != _text:
        _copy.write_text(_text, "utf-8")
