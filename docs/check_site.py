"""Check the built site: python docs/check_site.py build/site

No page may load anything from the web, and formulas and links must have been made.
"""

import re
import sys
from pathlib import Path

FROM_THE_WEB = re.compile(
    r"""<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)=["']((?:https?:)?//[^"']+)"""
)
#: Some pages, and what each must hold.
EXPECTED = {
    "live/playground.html": ['id="picture"'],
    "method-in-code.html": ["functional_trust"],
    "glossary.html": ["<math", "<mfrac>"],
    "tutorial/1_evidence_and_opinions.html": ["<mfrac>", "<summary>Answer 1"],
    "generated/nx_ebsl.ebsl_reputation.html": [
        "_modules/nx_ebsl/",
        "graph.html#networkx.Graph",
        "exceptions.html#networkx.NodeNotFound",
    ],
}


def faults(site):
    for page in site.rglob("*.html"):
        for address in FROM_THE_WEB.findall(page.read_text("utf-8")):
            yield f"{page} loads {address}"
    for name, parts in EXPECTED.items():
        text = (site / name).read_text("utf-8")
        yield from (f"{site / name} lacks {x}" for x in parts if x not in text)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
