"""Layer 7: these ratings, under these settings. Every answer comes from here.

_model      the public class
_calls      how a function gets a snapshot from its arguments
_settings   the settings, with their checks
_snapshot   these ratings under these settings, at one moment; it joins the parts below
_data       choose the ratings
_seeding    what every observer starts with: seeds, known cheats, blocked nodes
_equations  hand the ratings and the settings to the solver
_solution   one observer's solution, as arrays
_cutoff     the equations and the solution under a cutoff
_answers    give verdicts their shapes and their nodes' names
_chains     the strongest chain of referrals to each node
_explain    the reasons for a verdict, in words
_advice     what to tell the user about their ratings, seeds and question
_coverage   the warning that the community hears little
_following  a model's snapshot, kept up to date as its log grows
_copying    a model's own copy of a graph
_what_if    take ratings out of a model's data, and add others
_edited     the data that this gives
_changing   ask one question many times, with changed evidence
_tally      the ratings that count, by subject and outcome
_outcomes   one observer's evidence for each outcome
_cache      remember; only `TrustModel` uses it
"""

from ._model import TrustModel

__all__ = ["TrustModel"]
