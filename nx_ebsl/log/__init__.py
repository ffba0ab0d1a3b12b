"""Layer 4: ratings as arrays, with their times, topics and outcomes.

_log        the public class
_store      its rows, which grow by whole steps or not at all
_state      its rows at one moment, which never change
_origin     where the rows came from, and what earlier steps have thrown away
_selection  which of the rows count, and how much
_topics     topics that may not be what the user meant
_outcomes   the outcomes that came from a graph's edges
_convert    to and from graphs, rows and DataFrames
_pickling   to and from what a pickle holds
"""

from ._log import EvidenceLog

__all__ = ["EvidenceLog"]
