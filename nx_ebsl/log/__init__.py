"""Layer 4: ratings as arrays, with their times and topics.

_log        the public class, which can grow
_state      its rows at one moment, which never change
_selection  which of those rows count, and how much
_convert    to and from graphs, rows and DataFrames
"""

from ._log import EvidenceLog

__all__ = ["EvidenceLog"]
