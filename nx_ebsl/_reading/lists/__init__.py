"""Lists of nodes that we know already: seeds, blocked nodes and known answers.

People type such lists by hand, so their rows may be uneven. It helps that the names
are known: a cell that names a node shows how its line is to be split.

rows        a file, as rows of cells
layout      the header, and the role of each column
unused      warnings of the columns that have no role, but may change the meaning
entries     all of that, as names with the text of their values
seeds, blocked, answers     what that text means in each list

All share the words in `vocabulary`.
"""

from .answers import read_answer_file
from .blocked import read_blocked_file
from .rows import Find
from .seeds import Amount, amount_of, read_seed_file

__all__ = [
    "Amount",
    "Find",
    "amount_of",
    "read_answer_file",
    "read_blocked_file",
    "read_seed_file",
]
