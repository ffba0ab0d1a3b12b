"""How many raters each node has, and how many of them were heard."""

import pytest
from networks import graph
from sample_ratings import LIST

import nx_ebsl as ebsl


@pytest.mark.parametrize("robust", [False, True])
def test_how_many_raters_were_heard(robust):
    row = ebsl.ebsl_reputation(graph(LIST), "me", robust=robust, count_raters=True)
    counts = row.to_pandas()[["raters", "heard"]]
    assert (counts.loc["new"].tolist(), counts.loc["me"].tolist()) == ([2, 1], [1, 0])
    with pytest.raises(ValueError, match="one observer's row"):
        ebsl.ebsl_reputation(graph(LIST), count_raters=True)
