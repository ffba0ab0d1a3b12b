"""The calculation of one verdict, as a student would write it by hand."""

from collections.abc import Collection, Iterable

from .._common import check
from .._common.message import Message
from .._common.options import Unpack
from .._common.types import Discount, Node, Seeds
from ..algebra.discounting import DiscountBy
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import DISCOUNTING, STOPPING, VARIANTS, RatingSettings, Settings
from ..results.worked import WorkedSteps
from ._worked_ebsl import worked_ebsl
from ._worked_sl import worked_sl

__all__ = ["worked_steps"]

#: The settings that classic Subjective Logic has no place for.
_ONLY_FOR_EBSL = (*DISCOUNTING, "seeds", "blocked")


class _WorkedSettings(RatingSettings, total=False):
    """The settings that can be written out, beside the literal keywords."""

    theta: float | None
    blocked: Iterable[Node] | None
    cutoff: int | None
    tol: float
    max_iter: int | None


@takes_model(refuses=VARIANTS)
def worked_steps(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    method: str = "ebsl",
    trust: str | None = None,
    g: Discount = "belief",
    c: float = 2,
    seeds: Seeds = None,
    by: DiscountBy = "belief",
    **settings: Unpack[_WorkedSettings],
) -> WorkedSteps:
    """The calculation of one verdict with its numbers, as one would write it by hand.

    For EBSL it gives each witness's evidence, opinion and weight, what they pass on,
    and then the sum. With loops it first shows some rounds, and their limit. For
    classic Subjective Logic it gives the value of each ⊗ and ⊕.

    The verdict may depend on at most 15 nodes and 40 edges. The rest of the network is
    left out, and may be of any size.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    method : {"ebsl", "sl_canonical"}, default "ebsl"
        The method of `ebsl_reputation` and `ebsl_functional_trust`, or that of
        `sl_trust`. The last line is that function's answer.

    Returns
    -------
    WorkedSteps
        The lines of the calculation. It prints as text, and as a table in a notebook.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    g, c, seeds : optional
        `g` is the discounting rule, and `c` is the amount of evidence at which
        uncertainty is one half. `seeds` are the users whom everybody trusts. See
        `TrustModel`.
    by : {"belief", "expectation"}, default "belief"
        For "sl_canonical": the weight of a witness, as in `sl_discount`.
    **settings
        Any other setting of `TrustModel`, but not ``robust`` or ``relay_limit``.
        "sl_canonical" takes only ``c`` and those that choose the ratings.

    Raises
    ------
    ValueError
        If the verdict depends on too many nodes or edges, or the method cannot use a
        setting.
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.
    PowerIterationFailedConvergence
        If the observer's opinions do not converge.

    See Also
    --------
    ebsl_explain : Whose evidence makes up a verdict, in a network of any size.
    ebsl_iterations : All rounds of the iteration.

    Notes
    -----
    Numbers are printed with five significant digits, but calculated at full precision.
    A check by hand can therefore differ in the last digit.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 4)])
    >>> ebsl.worked_steps(G, "me", "bo")
    Referral trust of me in bo, by EBSL
    Evidence (p, n) gives the opinion (b, d, u) = (p, n, c) / (p + n + c), with c = 2.
    A witness's weight is b. They pass on their own evidence times that weight.
    <BLANKLINE>
    Observer me
      weight         one's own evidence counts in full = 1
      passes to ann  1 × (6, 0) = (6, 0)
    <BLANKLINE>
    Witness ann
      evidence      from me = (6, 0)
      opinion       (6, 0, 2) / 8 = (0.75, 0, 0.25)
      weight        b = 0.75
      passes to bo  0.75 × (8, 4) = (6, 3)
    <BLANKLINE>
    Verdict on bo
      evidence  from ann = (6, 3)
      opinion   (6, 3, 2) / 11 = (0.54545, 0.27273, 0.18182)
    """
    check.one_of("method", method, ("ebsl", "sl_canonical"))
    if method == "ebsl":
        if by != "belief":
            said = "by= is only for method='sl_canonical'"
            raise ValueError(Message(said, "for EBSL, choose the weight with {}", "g"))
        snapshot = snapshot_of(G, g=g, c=c, seeds=seeds, **settings)
        return worked_ebsl(snapshot, source, target, trust)

    snapshot = snapshot_of(G, g=g, c=c, seeds=seeds, keeps_opinions=True, **settings)
    _refuse_settings_of_ebsl(snapshot.settings, keywords=settings.keys())
    return worked_sl(snapshot, source, target, trust, by)


def _refuse_settings_of_ebsl(settings: Settings, keywords: Collection[str]) -> None:
    """Raise an error for a setting that classic Subjective Logic would ignore.

    As in `sl_trust`, a model may say when to stop, since that changes no answer here.
    """
    refused = [name for name in _ONLY_FOR_EBSL if name in settings.given()]
    refused += [name for name in STOPPING if name in keywords]
    if refused:
        said = (
            f"worked_steps cannot use the setting {refused[0]}, if the method is "
            "'sl_canonical'"
        )
        raise ValueError(Message(said, "leave {} out", refused[0]))
