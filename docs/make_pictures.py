"""Redraw the picture of the README and the front page: python docs/make_pictures.py"""

import runpy
from pathlib import Path

import matplotlib as mpl
from matplotlib import pyplot as plt

mpl.use("agg")
docs = Path(__file__).parent
runpy.run_path(str(docs / "examples" / "2_networks" / "plot_2_market.py"))
plt.savefig(docs / "pictures" / "market.png", dpi=110)
