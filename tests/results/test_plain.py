"""Results as the plain values that JSON has."""

import json

import networkx as nx
import pandas as pd
from marks import any_community_view

import nx_ebsl as ebsl
from nx_ebsl import COMMUNITY, EvidenceLog


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


@any_community_view
def test_every_result_is_plain_data():
    G = nx.relabel_nodes(ebsl.bridge_network(), {4: ("user", 4)})
    why = ebsl.ebsl_explain(G, COMMUNITY, 6)
    rings = ebsl.ebsl_rings(
        timed([((1,), 2, 50, "2024-01-01"), (2, (1,), 50, "2024-01-02")])
    )
    record = ebsl.ebsl_track_record(G)
    results = why, why[0], why.opinion, rings, *rings, record, record.explain(7)
    for x in (
        *results,
        ebsl.sl_pruning(G, 1, "P"),
        ebsl.ebsl_reputation(ebsl.loop_network()),
    ):
        assert json.loads(json.dumps(x.to_dict())) and type(x).__name__ in ebsl.__all__
