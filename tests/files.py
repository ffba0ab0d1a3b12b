"""What the tests of the readers share."""

import io

from networks import evidence_of

import nx_ebsl as ebsl


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return evidence_of(ebsl.read_evidence(io.BytesIO(data), **options))


def referrals(*rows):
    return {(u, v, "referral"): (p, n) for u, v, p, n in rows}
