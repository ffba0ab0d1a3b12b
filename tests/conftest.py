import os
from pathlib import Path

import networkx as nx
import pytest

import nx_ebsl as ebsl


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("NX_EBSL_DATA"):
        pytest.skip("NX_EBSL_DATA does not name the folder of public data sets")
    return Path(os.environ["NX_EBSL_DATA"])


@pytest.fixture(scope="session")
def bitcoin(data):
    return nx.freeze(ebsl.read_evidence(data / "soc-sign-bitcoinotc.csv"))


@pytest.fixture(scope="session")
def filmtrust(data):
    trust = ebsl.read_evidence(data / "filmtrust-trust.txt")
    ratings = ebsl.read_evidence(
        data / "filmtrust-ratings.txt",
        scale=(0.5, 4),
        kind="functional",
        target_prefix="film ",
    )
    return nx.freeze(nx.compose(trust, ratings))
