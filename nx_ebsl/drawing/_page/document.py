"""The HTML file: our page and scripts, Bokeh's script, and the packed figures."""

import base64
import gzip
import json
import re
from importlib import import_module, resources
from string import Template
from typing import Any

import numpy as np

from ...algebra.colors import colors_of
from .content import PageContent
from .figures import hex_colors

#: Each script comes after those that it imports.
_SCRIPTS = (
    "dom",
    "data",
    "figures",
    "orders",
    "address",
    "state",
    "table",
    "chains",
    "header",
    "list",
    "rings",
    "panel",
    "plot",
    "camera",
    "names",
    "scene",
    "picture",
    "pointer",
    "focus",
    "main",
)
_IMPORT_OR_EXPORT = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)

#: The opinions in the key, as (b, d, u), under the names of their colours in CSS.
_KEY_OPINIONS = {
    "b": (1, 0, 0),
    "d": (0, 1, 0),
    "conflict": (0.5, 0.5, 0),
    "u": (0, 0, 1),
}
_OBSERVER_COLOR = "#ffd94d"

#: For each kind of layer, the columns that `picture.js` fills.
_EDGE_COLUMNS = ("x0", "y0", "x1", "y1", "cx", "cy", "line_color", "line_width")
_HEAD_COLUMNS = ("x", "y", "angle", "size", "fill_color")
_NODE_COLUMNS = ("x", "y", "size", "marker", "fill_color", "line_color", "line_width")
_NAME_COLUMNS = (
    "x",
    "y",
    "text",
    "y_offset",
    "text_font_style",
    "text_color",
    "background_fill_color",
)
_VEIL_COLUMNS = ("left", "right", "top", "bottom")
_NAME_STYLE = {
    "padding": 2,
    "text_align": "center",
    "text_baseline": "top",
    "text_font_size": "12px",
}


def assemble(content: PageContent) -> str:
    """The text of the whole file."""
    from bokeh.embed import json_item

    # Each view is packed on its own, so the browser unpacks only those that it shows.
    packed = {key: _pack(view) for key, view in content.views.items()}
    packed["network"] = _pack(content.shared | {"plot": json_item(_empty_plot())})
    return Template(_read_resource("page.html")).substitute(
        colors=_color_variables(),
        style=_read_resource("page.css"),
        bokeh=_bokeh_script(),
        packed=json.dumps(packed),
        script=_own_script(),
    )


def _read_resource(name: str) -> str:
    """The text of a file in this folder."""
    return (resources.files(__package__) / name).read_text("utf-8")


def _own_script() -> str:
    """Our scripts as one.

    The files are modules, so that they can be linted. Here they share one scope, so no
    two of them may define the same name.
    """
    script = "".join(_read_resource(f"{name}.js") for name in _SCRIPTS)
    return _IMPORT_OR_EXPORT.sub("", script)


def _bokeh_script() -> str:
    """Bokeh's script, with nothing in it that would end its HTML element."""
    from bokeh.resources import Resources

    parts = Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw
    return "\n".join(parts).replace("</script", "<\\/script")


def _color_variables() -> str:
    """The colours of the key, as declarations of CSS variables."""
    belief, disbelief, uncertainty = np.array(list(_KEY_OPINIONS.values())).T
    codes = hex_colors(colors_of(belief, disbelief, uncertainty))
    colors = dict(zip(_KEY_OPINIONS, codes, strict=True))
    colors["me"] = _OBSERVER_COLOR
    return ";".join(f"--{name}:{code}" for name, code in colors.items())


def _pack(value: Any) -> str:
    """`value` as JSON, compressed and then encoded in base 64.

    Users' names travel only in here, where no character of theirs can mean anything.
    """
    text = json.dumps(value, separators=(",", ":"))
    # With no time in it, the same figures give the same bytes.
    compressed = gzip.compress(text.encode(), compresslevel=6, mtime=0)
    return base64.b64encode(compressed).decode()


def _empty_plot() -> Any:
    """A plot with empty layers, which `picture.js` finds by name and fills."""
    plot = import_module("bokeh.plotting").figure(
        name="plot",
        x_range=(0, 1),
        y_range=(0, 1),
        x_axis_type=None,
        y_axis_type=None,
        tools="",
        toolbar_location=None,
        min_border=0,
        outline_line_color=None,
        background_fill_color=None,
        border_fill_color=None,
        sizing_mode="stretch_both",
    )
    # From the bottom: the whole network, a veil that fades it, and what is chosen. The
    # last two lie on the overlay, so that a click need not paint the network again.
    _add_network_layers(plot, prefix="", level="glyph")
    _add_layer(plot.quad, "veil", _VEIL_COLUMNS, "overlay", alpha=0.75)
    _add_network_layers(plot, prefix="chosen ", level="overlay")
    return plot


def _add_network_layers(plot: Any, prefix: str, level: str) -> None:
    """Add the layers for edges, arrowheads, nodes and names."""
    _add_layer(plot.quadratic, f"{prefix}edges", _EDGE_COLUMNS, level)
    _add_layer(plot.scatter, f"{prefix}heads", _HEAD_COLUMNS, level, marker="triangle")
    _add_layer(plot.scatter, f"{prefix}nodes", _NODE_COLUMNS, level)
    _add_layer(plot.text, f"{prefix}names", _NAME_COLUMNS, "overlay", **_NAME_STYLE)


def _add_layer(
    draw: Any, name: str, columns: tuple[str, ...], level: str, **style: Any
) -> None:
    """Add an empty layer with the plot's method `draw`.

    Each of the `columns` sets the property of the same name, row by row.
    """
    empty_columns: dict[str, list[Any]] = {column: [] for column in columns}
    source = import_module("bokeh.models").ColumnDataSource(empty_columns, name=name)
    fields = {column: {"field": column} for column in columns}
    draw(source=source, name=f"{name} layer", level=level, **style, **fields)
