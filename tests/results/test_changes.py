"""What differs between two answers."""

import pandas as pd

import nx_ebsl as ebsl
from nx_ebsl import EvidenceLog, TrustModel


def timed(rows, **options):
    columns = ["source", "target", "weight", "time"]
    return EvidenceLog(pd.DataFrame(rows, columns=columns), **options)


def test_what_changed():
    log = timed(
        [("me", "a", 2, 1), ("me", "b", 2, 1), ("me", "a", -6, 5), ("me", "c", 1, 5)]
    )
    model = TrustModel(log)
    before = ebsl.ebsl_reputation(model.replace(until=2), "me")
    changes = ebsl.ebsl_reputation(model, "me").changes_from(before)
    assert [(x.node, x.before.p, x.after.n) for x in changes[:2]] == [
        ("a", 2, 6),
        ("c", 0, 0),
    ]
    assert str(changes[:1]).splitlines()[-1].split()[:4] == [
        "a",
        "-0.4500",
        "0.7500",
        "0.3000",
    ]
