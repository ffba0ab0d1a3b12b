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
from .content import hex_colors

#: In the order in which they need each other.
_SCRIPTS = (
    "dom data figures orders address state table chains header list rings panel "
    "plot camera names scene picture pointer focus main"
)
_OBSERVER = "#ffd94d"


def assemble(data: dict[str, Any], views: dict[str, dict[str, Any]]) -> str:
    from bokeh.embed import json_item
    from bokeh.resources import Resources

    def read(name: str) -> str:
        return (resources.files(__package__) / name).read_text("utf-8")

    # The files are modules, so that they can be linted. Here they share one scope.
    script = "".join(read(f"{name}.js") for name in _SCRIPTS.split())
    script = re.sub(r"(?m)^import [^;]*;\n|^export ", "", script)
    bokeh = "\n".join(
        Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw
    )
    packed = {name: _packed(x) for name, x in views.items()}
    packed["network"] = _packed(data | {"plot": json_item(_plot())})
    belief, disbelief, conflict, uncertain = hex_colors(
        colors_of(*np.array([(1, 0, 0), (0, 1, 0), (0.5, 0.5, 0), (0, 0, 1)]).T)
    )
    return Template(read("page.html")).substitute(
        colors=f"--b:{belief};--d:{disbelief};--conflict:{conflict};--u:{uncertain};--me:{_OBSERVER}",
        style=read("page.css"),
        bokeh=bokeh.replace("</script", "<\\/script"),
        packed=json.dumps(packed),
        script=script,
    )


def _packed(value: Any) -> str:
    """Names travel only in here, where no character of theirs can mean anything."""
    text = json.dumps(value, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _plot() -> Any:
    """A plot with empty layers, which `picture.js` finds by name and fills."""
    models, plotting = map(import_module, ("bokeh.models", "bokeh.plotting"))
    plot = plotting.figure(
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

    def layer(name: str, draw: Any, columns: str, level: str, **look: Any) -> None:
        source = models.ColumnDataSource({x: [] for x in columns.split()}, name=name)
        look |= {x: {"field": x} for x in columns.split()}
        draw(source=source, name=f"{name} layer", level=level, **look)

    lines = "x0 y0 x1 y1 cx cy line_color line_width"
    heads = "x y angle size fill_color"
    nodes = "x y size marker fill_color line_color line_width"
    names = "x y text y_offset text_font_style text_color background_fill_color"
    writing = {"text_align": "center", "text_baseline": "top", "text_font_size": "12px"}
    # The choice lies on the overlay, so that a click need not paint the network again.
    for prefix, level in (("", "glyph"), ("chosen ", "overlay")):
        layer(f"{prefix}edges", plot.quadratic, lines, level)
        layer(f"{prefix}heads", plot.scatter, heads, level, marker="triangle")
        layer(f"{prefix}nodes", plot.scatter, nodes, level)
        layer(f"{prefix}names", plot.text, names, "overlay", padding=2, **writing)
        if not prefix:
            layer("veil", plot.quad, "left right top bottom", "overlay", alpha=0.75)
    return plot
