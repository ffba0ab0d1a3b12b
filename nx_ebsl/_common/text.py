"""Small pieces of the sentences that we write."""


def plural(count: int, noun: str, several: str | None = None) -> str:
    """A count with its noun: "1 row", or "2,500 rows".

    `several` is the plural, if that is not the noun with an s.
    """
    if count == 1:
        return f"1 {noun}"
    if several is None:
        several = f"{noun}s"
    return f"{count:,} {several}"
