"""The order in which a row ranks its nodes."""

from networks import graph
from sample_ratings import LIST

import nx_ebsl as ebsl


def test_rankings_put_the_observer_last():
    G = graph(LIST)
    rows = ebsl.ebsl_reputation(G, "me"), ebsl.ebsl_reputation(G)["me"]
    for row in (*rows, dict(ebsl.all_pairs_ebsl_reputation(G))["me"]):
        for options, first in [
            ({}, "good"),
            ({"worst": True}, "bad"),
            ({"by": "uncertainty"}, "new"),
            ({"by": "uncertainty", "worst": True}, "split"),
            ({"by": "conflict"}, "split"),
        ]:
            names = [x for x, _ in row.ranked(**options)]
            assert (names[0], names[-1]) == (first, "me")
