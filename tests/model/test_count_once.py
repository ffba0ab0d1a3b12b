"""Counting each rating once."""

from networks import graph
from sample_ratings import LIST

import nx_ebsl as ebsl


def test_the_community_can_count_each_rating_once():
    once = [(u, v, p / (p + n), n / (p + n)) for u, v, p, n in LIST]
    view = ebsl.ebsl_community_reputation(graph(LIST), ["me"], count_once=True)
    assert view == ebsl.ebsl_community_reputation(graph(once), ["me"])
