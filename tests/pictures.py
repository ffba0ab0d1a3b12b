"""What the tests of the pictures share."""

import re
from itertools import combinations

from matplotlib import pyplot as plt
from matplotlib.text import Text

import nx_ebsl as ebsl
from nx_ebsl import Opinion

MARKET = ebsl.market_network()
BRIDGE = ebsl.bridge_network()
LOG = ebsl.random_market_log(12, ratings=300, seed=1)
DRAW = {
    "network": lambda **kw: ebsl.draw_trust_network(MARKET, source="ada", **kw),
    "canonical": lambda **kw: ebsl.draw_canonical_form(BRIDGE, 1, "P", **kw),
    "explanation": lambda **kw: ebsl.draw_explanation(MARKET, "ada", "Quick Fix", **kw),
    "triangle": lambda **kw: ebsl.draw_opinion_triangle(
        ebsl.compare_methods(BRIDGE, 1, "P"), **kw
    ),
    "matrix": lambda **kw: ebsl.draw_evidence_matrix(BRIDGE, colorbar=False, **kw),
    "convergence": lambda **kw: ebsl.draw_convergence(BRIDGE, 1, **kw),
    "history": lambda **kw: ebsl.draw_history(LOG, 0, 3, times=5, **kw),
    "calibration": lambda **kw: ebsl.draw_calibration(
        ebsl.backtest(LOG, ["sum"]), **kw
    ),
}
RING = ebsl.from_ratings(
    [("a", "b", 20), ("b", "a", 20), ("me", "c", 20), ("c", "a", 1)]
)
#: One picture of each kind that returns its axes.
EVERY_PICTURE = DRAW | {
    "target": lambda **kw: DRAW["network"](target="Quick Fix", **kw),
    "influence": lambda **kw: ebsl.draw_influence(MARKET, "ada", "Quick Fix", **kw),
    "outcomes": lambda **kw: ebsl.draw_outcomes(
        ebsl.MultinomialOpinion.from_evidence({1: 2, 2: 0, 3: 5}), **kw
    ),
    "beta": lambda **kw: ebsl.draw_beta(OPINIONS, **kw),
    "ring": lambda **kw: ebsl.draw_ring(
        RING, ebsl.ebsl_rings(RING, ["me"])[0], seeds=["me"], **kw
    ),
}
ODD = ["$5_fee^", "a$b$", r"$\frac$", "A very long name that goes on and on, and on"]
POS = ebsl.trust_layout(MARKET)
OPINIONS = {"ada": Opinion(0.5, 0.2, 0.3), "Hill Motors": Opinion(0.1, 0.7, 0.2)}


def role(artist):
    """An artist's id, without the number that makes it unique."""
    return re.sub(r"-\d+$", "", artist.get_gid() or "")


def artists(ax, gid):
    ax.figure.canvas.draw()
    return with_gid(ax, gid)


def one(ax, gid):
    (artist,) = artists(ax, gid)
    return artist


def names(ax):
    return [x.get_text() for x in artists(ax, "name")]


def with_gid(ax, gid):
    return [x for x in ax.get_children() if role(x) == gid]


def slide(panels=1):
    return plt.subplots(1, panels, figsize=(12.8, 7.2), layout="constrained")[1]


def market(**options):
    return ebsl.draw_trust_network(MARKET, POS, **{"source": "ada"} | options)


def key(ax):
    legend = ax.get_legend()
    texts = [x.get_text() for x in legend.get_texts()] if legend else []
    return dict(zip(texts, legend.legend_handles if legend else [], strict=True))


def box_of(text):
    """Where a text is on the screen, without any line to its point."""
    return Text.get_window_extent(text)


def overlapping(texts):
    """The pairs of texts that overlap by more than their blank margins."""
    boxes = [(x.get_text(), box_of(x).padded(-1)) for x in texts if x.get_text()]
    return [(a, b) for (a, x), (b, y) in combinations(boxes, 2) if x.overlaps(y)]


def words(ax):
    """All the text of a picture."""
    ax.figure.canvas.draw()
    return " ".join(x.get_text() for x in ax.figure.findobj(Text))


def column(layout="constrained"):
    """Axes in a figure as wide as a column of a paper."""
    return plt.subplots(figsize=(3.4, 3.2), layout=layout)[1]
