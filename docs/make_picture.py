"""Draw the README's picture: python docs/make_picture.py"""

from pathlib import Path

from matplotlib.figure import Figure

import nx_ebsl as ebsl

figure = Figure(figsize=(9, 4.6), layout="constrained")
ebsl.draw_trust_network(ebsl.market_network(), source="ada", ax=figure.add_subplot())
figure.savefig(Path(__file__).with_name("market.png"), dpi=140)
