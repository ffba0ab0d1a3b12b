"""Write the playground into the built site, so that the manual has a live one.

It gets a folder of its own, since the guide's page is called playground.html too.
"""

from pathlib import Path

import nx_ebsl as ebsl

ADDRESS = "live/playground.html"


def write_playground(app, error):
    if error is not None or app.builder.format != "html":
        return
    path = Path(app.outdir) / ADDRESS
    path.parent.mkdir(exist_ok=True)
    ebsl.playground().save(path)


def setup(app):
    app.connect("build-finished", write_playground)
    return {"parallel_read_safe": True}
