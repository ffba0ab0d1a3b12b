"""The figures of one view: what one observer concludes under one rule.

Nodes, subjects and edges are given by their positions on the page; see `Excerpt`. The
keys are those that the scripts read from a `view`.
"""

from typing import Any

import numpy as np

from ..._common.types import Bools, Ints
from ...algebra._arrays import OpinionArray
from ...algebra.colors import colors_of
from ...results._tables import amount
from ...results.explanation import is_negligible
from .._choice import notable
from .._verdicts import View
from .excerpt import NOT_ON_PAGE, Excerpt
from .figures import amount_texts, hex_colors, share_texts

#: The groups in which the panel lists reports. `data.js` has the same numbers.
_HEARD = 0
_NEGLIGIBLE = 1
_UNHEARD = 2

#: Where a chain has no earlier node on the page, one of these says why. `chains.js`
#: has the same numbers.
_FROM_SEED = -1
_FROM_OFF_PAGE = -2
_FROM_NOWHERE = -3

#: This many nodes get their names first in a crowded picture.
_NOTABLE_COUNT = 14


def describe_view(
    excerpt: Excerpt, view: View, observer: int | None, rule_words: str
) -> dict[str, Any]:
    """All that the page shows of a view. The plain sum has no `observer`."""
    is_report = excerpt.has_evidence
    # An observer has no opinion of their own word, but may have one of their goods.
    unjudged = excerpt.find_word_of(observer)
    if unjudged is not None:
        is_report = is_report & (excerpt.reported_on != excerpt.subjects[unjudged])

    reports, starts = _reports_by_subject(excerpt, view, is_report)
    described = {
        "rule": rule_words,
        "observer": excerpt.find(observer),
        "unjudged": unjudged,
        **_describe_verdicts(view.verdicts[excerpt.subjects]),
        "notable": _notable_nodes(excerpt, view),
        "seeded": _seeded_evidence(excerpt, view, unjudged),
        # Those on subject i, largest first, are reports[starts[i]:starts[i + 1]].
        "reports": reports.tolist(),
        "starts": starts.tolist(),
        **_describe_edges(excerpt, view, is_report),
        # The plain sum cuts no report, and has no chains.
        "why": {},
        "before": None,
    }
    if observer is not None:
        described["why"] = _reasons(excerpt, view, reports)
        described["before"] = _previous_on_chain(excerpt, view)
    return described


def _describe_verdicts(verdicts: OpinionArray) -> dict[str, Any]:
    """For each subject its figures and its colour, and all in order of merit."""
    belief, disbelief, uncertainty = verdicts
    expectation = verdicts.expectation()
    low, high = verdicts.interval()
    return {
        "b": share_texts(belief),
        "d": share_texts(disbelief),
        "u": share_texts(uncertainty),
        "expectation": share_texts(expectation),
        "low": share_texts(low),
        "high": share_texts(high),
        "p": amount_texts(verdicts.p),
        "n": amount_texts(verdicts.n),
        "color": hex_colors(colors_of(belief, disbelief, uncertainty)),
        "best": np.argsort(-expectation, kind="stable").tolist(),
        "worst": np.argsort(expectation, kind="stable").tolist(),
    }


def _notable_nodes(excerpt: Excerpt, view: View) -> list[int]:
    """A few of the most trusted, the most distrusted and the most rated nodes."""
    targets = excerpt.page_position[excerpt.all_edges.target[excerpt.has_edge]]
    times_rated = np.bincount(targets, minlength=len(excerpt.nodes))
    verdicts = view.verdicts[excerpt.subjects[: len(excerpt.nodes)]]
    return notable(verdicts, times_rated, _NOTABLE_COUNT).tolist()


def _seeded_evidence(
    excerpt: Excerpt, view: View, unjudged: int | None
) -> dict[int, dict[str, str]]:
    """For each subject that has any: the evidence that comes from no report."""
    good, bad = view.start[:, excerpt.subjects]
    return {
        subject: {"good": amount(good[subject]), "bad": amount(bad[subject])}
        for subject in np.flatnonzero((good > 0) | (bad > 0)).tolist()
        if subject != unjudged
    }


def _reports_by_subject(
    excerpt: Excerpt, view: View, is_report: Bools
) -> tuple[Ints, Ints]:
    """The reports on the page in order of their subjects, and where each starts.

    Those on one subject are sorted by what is accepted, and then by what is reported.
    """
    reported = excerpt.all_edges[excerpt.has_edge]
    accepted = view.accepted[excerpt.has_edge]
    subjects = excerpt.subject_position[excerpt.reported_on[excerpt.has_edge]]
    # `lexsort` sorts by its last key first.
    order = np.lexsort((-reported.p - reported.n, -accepted.p - accepted.n, subjects))
    reports = order[is_report[excerpt.has_edge][order]]
    starts = np.searchsorted(subjects[reports], np.arange(len(excerpt.subjects) + 1))
    return reports, starts


def _describe_edges(excerpt: Excerpt, view: View, is_report: Bools) -> dict[str, Any]:
    """What is accepted of each edge, its group, and the totals of some groups."""
    has_edge = excerpt.has_edge
    accepted_amounts = view.accepted.p + view.accepted.n
    target_amounts = (view.verdicts.p + view.verdicts.n)[excerpt.reported_on]
    groups = np.full(len(excerpt.all_edges), _HEARD)
    groups[is_negligible(view.weights, accepted_amounts, target_amounts)] = _NEGLIGIBLE
    groups[view.weights == 0] = _UNHEARD

    is_listed = is_report & has_edge
    return {
        "weight": share_texts(view.weights[has_edge]),
        "acceptedP": amount_texts(view.accepted.p[has_edge]),
        "acceptedN": amount_texts(view.accepted.n[has_edge]),
        "group": groups[has_edge].tolist(),
        "elsewhere": _totals(excerpt, view, is_report & ~has_edge),
        "negligible": _totals(excerpt, view, is_listed & (groups == _NEGLIGIBLE)),
        "unheard": _totals(excerpt, view, is_listed & (groups == _UNHEARD)),
    }


def _totals(excerpt: Excerpt, view: View, is_counted: Bools) -> dict[int, list[Any]]:
    """For each subject on the page, the totals of the counted reports on it, if any.

    They are the number of reports, the good and the bad evidence that they claim, and
    the good and the bad evidence that is accepted. `totalsOn` in `data.js` names them.
    """
    reported = excerpt.all_edges[is_counted]
    accepted = view.accepted[is_counted]
    subjects = excerpt.reported_on[is_counted]
    subject_count = len(excerpt.subject_position)
    counts = np.bincount(subjects, minlength=subject_count)[excerpt.subjects]
    sums = [
        np.bincount(subjects, amounts, subject_count)[excerpt.subjects]
        for amounts in (reported.p, reported.n, accepted.p, accepted.n)
    ]
    totals = {}
    for subject in np.flatnonzero(counts).tolist():
        texts = [amount(by_subject[subject]) for by_subject in sums]
        totals[subject] = [int(counts[subject]), *texts]
    return totals


def _reasons(excerpt: Excerpt, view: View, reports: Ints) -> dict[int, str]:
    """For each of the `reports` that was cut or not heard: why."""
    all_reasons = view.why()
    reasons = [all_reasons[edge] for edge in np.flatnonzero(excerpt.has_edge).tolist()]
    return {report: reasons[report] for report in reports.tolist() if reasons[report]}


def _previous_on_chain(excerpt: Excerpt, view: View) -> list[int]:
    """For each node, the one before it on its strongest chain of referrals."""
    in_network = view.solutions[0].chains.before[excerpt.nodes]
    previous = excerpt.page_position[in_network.clip(min=0)]
    previous[previous == NOT_ON_PAGE] = _FROM_OFF_PAGE
    previous[in_network < 0] = _FROM_NOWHERE
    # A seed's chain starts at the community, which comes after the last node.
    previous[in_network == excerpt.network.size] = _FROM_SEED
    return previous.tolist()
