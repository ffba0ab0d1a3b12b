"""Layer 7: this evidence, under these settings. Every answer comes from here.

_model     the public class, and how a function gets a model from its arguments
_settings  the settings, with their checks
_snapshot  a model at one moment: it runs the solver, and names the nodes
_data      the graph or the log, as it was read
_seeding   what every observer starts with: seeds, known cheats, blocked nodes
_observer  one observer's solution, and the reasons for each verdict
_chains    the strongest chain of referrals to each node
_memory    the observers that are remembered
_advice    what to tell the user about their ratings and seeds
"""

from ._model import TrustModel

__all__ = ["TrustModel"]
