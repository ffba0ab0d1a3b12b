"""Limits that keep a small file from exhausting the memory."""

#: About the bytes that a row costs on its way to a log.
ROW_COST = 150
#: About the bytes that a cell costs as a Python object.
OBJECT_COST = 70
#: The memory that a packed file may cost, however small it is.
_BUDGET = 1_500_000_000
#: The memory that a large packed file may cost for each of its bytes. Real ratings
#: cost 20 to 150 times their packed size.
_BUDGET_PER_BYTE = 200
#: How many more things than it has bytes a file may declare, such as lone nodes.
_SPARE_THINGS = 100_000


class UnreadableFileError(ValueError):
    """A refusal of a whole file. Its message names the file already."""


def check_cost(name: str, packed_size: int, cost: int) -> None:
    """Refuse a packed file that would `cost` too many bytes of memory."""
    if cost > max(_BUDGET, _BUDGET_PER_BYTE * packed_size):
        raise UnreadableFileError(
            f"{name} would need over {_BUDGET / 1e9:g} GB once unpacked, which could "
            "exhaust the memory; if you trust it, unpack it first, or save it as CSV"
        )


def check_size(name: str, what: str, declared: int, size: int) -> None:
    """Refuse a number of things that a file of this size has no use for."""
    if declared > size + _SPARE_THINGS:
        raise UnreadableFileError(
            f"{name} declares {declared:,} {what} in {size:,} bytes, which could "
            "exhaust the memory; correct that number"
        )
