"""The formats that we read.

Each reader gives a `Table`, or a `Grid` if it is not yet known which row is the header.
`files.py` chooses the reader for a file, and `memory.py` for data in memory.
"""
