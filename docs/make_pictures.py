"""Renew two pictures and the notebooks' output: python docs/make_pictures.py"""

import os
import re
import runpy
from pathlib import Path

import matplotlib as mpl
import nbformat
from matplotlib import pyplot as plt
from nbclient import NotebookClient

mpl.use("agg")
docs = Path(__file__).resolve().parent
runpy.run_path(str(docs / "examples" / "2_networks" / "plot_2_market.py"))
plt.savefig(docs / "pictures" / "market.png", dpi=110)

plt.close("all")
readme = (docs.parent / "README.md").read_text("utf-8")
first_example = re.findall("```python\n(.*?)```", readme, re.S)[0]
exec(first_example)
plt.savefig(docs / "pictures" / "first.png", dpi=110)

os.environ.pop("NX_EBSL_DATA", None)  # so that the notebooks store none of that data
for path in docs.parent.glob("notebooks/*.ipynb"):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute()
    nbformat.write(notebook, path)
