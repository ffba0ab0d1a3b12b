"""Set-up for every test, the examples in docstrings included."""

import matplotlib as mpl
import networkx as nx
import pytest
from hypothesis import HealthCheck, settings

import nx_ebsl

mpl.rcdefaults()  # whatever this machine's matplotlibrc says
mpl.use("agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _names_and_figures(doctest_namespace):
    from matplotlib import pyplot as plt

    doctest_namespace.update(nx=nx, ebsl=nx_ebsl)
    yield
    plt.close("all")


def pytest_make_parametrize_id(val, argname):
    """Name a file's bytes by their role. A ZIP holds the time at which it was made, so
    parallel workers would else disagree on the names of the tests.
    """
    return argname if isinstance(val, bytes) else None
