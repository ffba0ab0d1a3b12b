"""Evidence-Based Subjective Logic for NetworkX.

How far can I trust this node, and how sure is that? Start with `ebsl_reputation`,
`ebsl_functional_trust` and `draw_trust_network`.
"""

from . import _released  # noqa: F401
from ._common.version import __version__ as __version__
from .algebra.discounting import ebsl_discount, sl_discount
from .algebra.multinomial import MultinomialOpinion
from .algebra.opinion import Opinion, consensus
from .algorithms.backtest import backtest
from .algorithms.bootstrap import ebsl_bootstrap
from .algorithms.canonical import Pruning, sl_canonical_form, sl_pruning
from .algorithms.community import ebsl_community_reputation
from .algorithms.compare import Comparison, compare_methods
from .algorithms.ebsl import (
    all_pairs_ebsl_functional_trust,
    all_pairs_ebsl_reputation,
    ebsl_functional_trust,
    ebsl_iterations,
    ebsl_reputation,
)
from .algorithms.explain import Contribution, Explanation, ebsl_explain
from .algorithms.flow import flow_reputation
from .algorithms.flow_sl import flow_sl_functional_trust, flow_sl_reputation
from .algorithms.history import ebsl_history
from .algorithms.influence import ebsl_influence
from .algorithms.merge import merge_nodes
from .algorithms.outcomes import ebsl_outcomes
from .algorithms.prediction import ebsl_sign_prediction
from .algorithms.rings import ebsl_rings
from .algorithms.solution_range import ebsl_solution_range
from .algorithms.subjective import sl_trust
from .algorithms.track_record import ebsl_track_record
from .algorithms.worked import worked_steps
from .drawing.animation import animate_trust_network
from .drawing.beta import draw_beta
from .drawing.calibration import draw_calibration
from .drawing.colors import opinion_color
from .drawing.convergence import draw_convergence
from .drawing.explanation import draw_explanation
from .drawing.history import draw_history
from .drawing.influence import draw_influence
from .drawing.layout import trust_layout
from .drawing.matrix import draw_evidence_matrix
from .drawing.network import draw_canonical_form, draw_ring, draw_trust_network
from .drawing.outcomes import draw_outcomes
from .drawing.page import Page, explore
from .drawing.playground import playground
from .drawing.triangle import draw_opinion_triangle
from .evidence.community import COMMUNITY
from .generators import (
    bridge_network,
    loop_network,
    random_market_log,
    random_trust_network,
)
from .log import EvidenceLog
from .model import TrustModel
from .readwrite.examples import market_network
from .readwrite.ratings import from_ratings, read_evidence, read_log
from .readwrite.writer import write_evidence
from .results import OpinionMap, OpinionMatrix
from .results.backtest import Backtest
from .results.bootstrap import Bootstrap
from .results.changes import Change, Changes
from .results.history import History
from .results.influence import Influence
from .results.outcomes import OutcomeMap
from .results.rings import Ring, Rings
from .results.track_record import RaterRecord, TrackRecord
from .results.worked import WorkedSteps

__all__ = [
    "COMMUNITY",
    "Backtest",
    "Bootstrap",
    "Change",
    "Changes",
    "Comparison",
    "Contribution",
    "EvidenceLog",
    "Explanation",
    "History",
    "Influence",
    "MultinomialOpinion",
    "Opinion",
    "OpinionMap",
    "OpinionMatrix",
    "OutcomeMap",
    "Page",
    "Pruning",
    "RaterRecord",
    "Ring",
    "Rings",
    "TrackRecord",
    "TrustModel",
    "WorkedSteps",
    "all_pairs_ebsl_functional_trust",
    "all_pairs_ebsl_reputation",
    "animate_trust_network",
    "backtest",
    "bridge_network",
    "compare_methods",
    "consensus",
    "draw_beta",
    "draw_calibration",
    "draw_canonical_form",
    "draw_convergence",
    "draw_evidence_matrix",
    "draw_explanation",
    "draw_history",
    "draw_influence",
    "draw_opinion_triangle",
    "draw_outcomes",
    "draw_ring",
    "draw_trust_network",
    "ebsl_bootstrap",
    "ebsl_community_reputation",
    "ebsl_discount",
    "ebsl_explain",
    "ebsl_functional_trust",
    "ebsl_history",
    "ebsl_influence",
    "ebsl_iterations",
    "ebsl_outcomes",
    "ebsl_reputation",
    "ebsl_rings",
    "ebsl_sign_prediction",
    "ebsl_solution_range",
    "ebsl_track_record",
    "explore",
    "flow_reputation",
    "flow_sl_functional_trust",
    "flow_sl_reputation",
    "from_ratings",
    "loop_network",
    "market_network",
    "merge_nodes",
    "opinion_color",
    "playground",
    "random_market_log",
    "random_trust_network",
    "read_evidence",
    "read_log",
    "sl_canonical_form",
    "sl_discount",
    "sl_pruning",
    "sl_trust",
    "trust_layout",
    "worked_steps",
    "write_evidence",
]
