"""Graphs and logs from ratings or evidence, in files or in memory."""

from typing import Any

import networkx as nx

from .._common.options import Unpack
from .._reading import plan_file, plan_rows
from .._reading.options import FileOptions, ReadingOptions, RowOptions, reading_options
from .._reading.source import File
from ..log._convert import of_plans
from ..log._log import EvidenceLog, log_of

__all__ = ["from_ratings", "read_evidence", "read_log"]


@reading_options(FileOptions)
def read_evidence(path: File, **options: Unpack[FileOptions]) -> nx.DiGraph:
    """Read a trust network from a table of ratings, a matrix or a graph file.

    A row of a table is ``source, target`` (one positive observation), ``source,
    target, rating`` (signed) or ``source, target, p, n``. Repeated rows add up. The
    format and the layout are detected. Ambiguous input gives a warning or an error,
    which names the option that resolves the ambiguity.

    Parameters
    ----------
    path : path, open file, "-" for standard input, DataFrame or sparse matrix
        A text table, .xlsx, Parquet, JSON, GraphML, GEXF, GML, Pajek, SIF, Matrix
        Market, .npz or a NetworkX edge list. It may be compressed with gzip, bzip2 or
        xz.

    Returns
    -------
    DiGraph or MultiDiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``. It is a multigraph if
        some pair has both kinds of edge, or several topics or outcomes.

    Other Parameters
    ----------------
    **options
        How to read it, such as ``columns``, ``scale`` or ``kind``. See `read_log`.

    Raises
    ------
    ValueError
        For an invalid cell (the message gives its file, line and value); for an
        ambiguous layout; for a format that we cannot read; and for a size that could
        exhaust the memory.

    Warns
    -----
    UserWarning
        If something had to be guessed or left out, or ratings read without `scale`
        look like stars.

    See Also
    --------
    read_log : Read a file into a log.
    from_ratings : Build a graph from rows.
    write_evidence : Write a file that reads back the same.

    Notes
    -----
    The role of each column comes from `columns`, or else from the format, or else from
    the header, or else from the order and the cells of the columns. These are detected:

    Header
        These names are recognised in any order, in upper or lower case: from/to,
        rater/ratee, buyer/seller, source_id, score, weight, positive/negative,
        ``:START_ID`` and the like. People (worker, user) rate things (task, product).
        The header may be in a comment, or below a title. Without a header, a last
        column of dates or Unix times is the time. Otherwise, the last two of four
        columns are ``p, n``; in a file, that guess gives a warning.
    Delimiter
        Comma, semicolon, tab, bar, ``::`` or spaces, and Excel's ``sep=`` line.
    Numbers
        ``+1``, ``.8``, ``(2)``, ``2-``, ``2,5`` and ``1.234,5``. As ``p`` or ``n``,
        true and false are 1 and 0.
    Comments
        Lines that start with ``#`` or ``%``. KONECT's ``% sym`` and SNAP's
        ``# Undirected graph`` make rows count both ways, as do the referral rows of an
        undirected ``G.edges(data=...)``.
    Encoding
        UTF-8, UTF-16 and UTF-32; else Windows-1252, with a warning.
    Names
        They become ``int`` if all are plain integers, or all are integers written as
        floats. Else they stay as typed, without surrounding spaces. For example,
        ``007`` stays a string.

    These formats have rules of their own:

    Excel (.xlsx)
        By default, the first sheet that holds a table is read. In a column that is
        used, a cell must not hold an Excel error or a formula that was never
        calculated.
    Parquet
        Unused columns of lists or structs are not read.
    JSON, DataFrames and database cursors
        Field names are the header. An index is read as a column if its name is a
        recognised column name, or if it holds dates.
    Matrices
        Each source has a row, and 0 or an empty cell is no rating. A pandas pivot table
        is read according to the names of its axes. Nodes are numbered from 0 in a
        sparse matrix, and from 1 in Matrix Market. With `missing`, a 0 that is on the
        `scale` is a rating, unless 0 is listed in `missing` or is not stored in a
        sparse matrix.
    Graph files
        Edges with ``p``, ``n`` or ``evidence`` are read as a graph's are. Otherwise
        their attributes are a table's columns, so that ``weight`` is a signed rating.
        Attributes of nodes are not kept. Hyperedges, further graphs and the times at
        which edges end give a warning.
    GraphML, GEXF and node-link JSON
        Names are the ids. Nested graphs and mixed directions are read. A GEXF edge
        without a weight has 1, and a weight that changes gives a rating for each value.
    GML, Pajek and SIF
        The labels are used as names, if they are unique. The relations of Pajek and
        SIF, like the ``kind`` of GEXF, are a column of words for `values`.

    Input that could exhaust the memory is refused: a line of over 100,000 characters,
    XML entities, and a declared size far larger than the file. A compressed file is
    refused if the memory that it needs is both over 1.5 GB and over 200 times its size.

    Examples
    --------
    >>> import io
    >>> log = io.StringIO("Rater;Ratee;Score\\nann;bo;2,5\\nann;bo;-1\\n")
    >>> ebsl.read_evidence(log).edges["ann", "bo"]
    {'p': 2.5, 'n': 1.0, 'kind': 'referral'}
    """
    return read_log(path, **options).to_networkx()


@reading_options(FileOptions)
def read_log(path: File, **options: Unpack[FileOptions]) -> EvidenceLog:
    """Read ratings as `read_evidence` does, but keep the rows and their times.

    Parameters
    ----------
    path : path, open file, "-" for standard input, DataFrame or sparse matrix
        The ratings, in any format that `read_evidence` knows.

    Returns
    -------
    EvidenceLog
        A row for each rating. Its `notes` say what was read, and what was not.

    Other Parameters
    ----------------
    columns : list or dict, optional
        Which columns to read, each by its name or by its number from 0. A list gives
        the source and the target, and then either a rating or p and n. A dict maps
        roles to columns. The roles are "source", "target", "rating", "p", "n", "kind",
        "sign", "direction", "time", "topic", "count" (the number of ratings that a row
        stands for) and "outcome" (the class that a row votes for). None as a value says
        that no column has that role.
    scale : (worst, best), optional
        Read ratings as stars. Each is one unit of evidence: all negative at `worst`,
        all positive at `best`, and shared in between. Where 1 is the best of five
        grades, pass ``(5, 1)``.
    outcomes : bool, optional
        With `scale`: keep each rating's stars as its outcome, for `ebsl_outcomes`. The
        log remembers the scale. For a graph in memory: keep the edge attribute
        ``outcome``. For a graph file, give it the role "outcome" in `columns`.
    values : dict, optional
        For a column of words: the rating or the pair (p, n) that each stands for, as
        in ``{"follow": 1, "mute": -3}``. If there is also a column of amounts, the
        values are multiplied by those. Case is ignored, and a word that is not listed
        is an error.
    missing : list, number or str, optional
        The codes that mean "not rated", such as ``[0]`` or ``[9, "no answer"]``. A row,
        or a cell of a matrix, that holds such a code is left out, and counted in the
        log's `notes`. Case is ignored. Names, times and counts are never taken for
        codes.
    kind : {"referral", "functional"}, optional
        The kind of every edge. By default the ``kind`` column, or else referral.
    nodetype : function, optional
        Applied to each name. By default, names in a text table become `int` if all are
        plain integers, and else stay as typed, without surrounding spaces.
    target_prefix : str, optional
        Text to put before the name of each functional edge's target, so that "film 7"
        is not user 7.
    decimal : {".", ","}, optional
        The decimal mark of numbers that are text.
    directed : bool, optional
        False counts every row both ways, and True one way, whatever the file says.
    matrix : bool, optional
        Whether the table is a matrix of ratings, with a row for each source.
    skip_missing : bool, default False
        Leave out rows whose evidence is empty or ``n/a``, and warn how many.
    skip_columns : list, optional
        Names, or numbers from 0, of columns to leave out, such as a matrix's totals.
        An empty list confirms that all columns and rows of a matrix are nodes.
    time_format : str, optional
        A `strptime` pattern such as "%d/%m/%Y"; or for numbers "s" or "ms" (Unix
        time), "spreadsheet" (days) or "counter" (no dates at all).
    evidence : str, pair of str, number or function, optional
        For a graph: the edge attributes to read, as in `ebsl_reputation`.
    delimiter : str, optional
        One character, or "::"; a space stands for any run of spaces and tabs.
    header : bool, optional
        Whether there is a header.
    skip : int, default 0
        The number of lines to skip at the top.
    comments : str, optional
        The characters that start a comment line. By default # and %. With the default,
        a comment line that would also be a valid row is an error.
    encoding : str, optional
        The encoding of a text file, such as "cp1251".
    sheet : str or int, optional
        The sheet of a workbook, by name or from 0.
    progress : bool, optional
        Show a progress bar. By default on a terminal, once a read has taken a
        second.

    Raises
    ------
    ValueError
        If a cell is invalid, or the layout is unclear. The message gives the position
        and the value of an invalid cell.

    See Also
    --------
    read_evidence : Read a file into a graph.
    write_evidence : Write a file that reads back the same.

    Notes
    -----
    Times may be written in these ways:

    - Unix time in s, ms, µs or ns, from 1985 on. Before that, pass ``time_format="s"``.
    - ISO, such as ``2024-01-31T10:00+01:00``. Without a zone it is UTC. Of zone names,
      also under ``%Z``, only UTC and those of RFC 5322 are known, such as GMT and PST.
    - ``31.01.2024``, ``1/31/2024``, ``31 Jan 2024`` or ``20240131``, with or without a
      time of day. With dots, the day comes first.
    - Spreadsheet days such as ``45322``, under a header with "date" in it, or with
      ``time_format="spreadsheet"``.
    - Plain counters: bare years, small numbers, and any number under a header such as
      ``round`` or ``block``.

    Times are read when they are first used, so an invalid one does not stop a program
    that never asks about time. If no date shows the order of day, month and year, the
    error or warning names `time_format`.

    Examples
    --------
    >>> import io
    >>> ebsl.read_log(io.StringIO("ann,bo,4,2024-01-31\\nann,bo,-1,2024-02-15"))
    <EvidenceLog of 2 ratings among 2 nodes, with times>
    """
    plan = plan_file(path, ReadingOptions(**options))
    return log_of(of_plans(plan))


@reading_options(RowOptions)
def from_ratings(rows: Any, **options: Unpack[RowOptions]) -> nx.DiGraph:
    """Build a trust network from tuples, dicts, an array, a matrix or a DataFrame.

    It accepts the same layouts as `read_evidence`, and gives the same result. Names are
    kept as they are given, and errors count rows from 0.

    Parameters
    ----------
    rows : rows, array, sparse matrix or DataFrame
        The ratings, in any shape that `read_evidence` knows. Rows may be tuples or
        dicts, a database cursor, or ``G.edges`` with their attributes.

    Returns
    -------
    DiGraph or MultiDiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    Other Parameters
    ----------------
    **options
        How to read it, such as ``columns``, ``scale`` or ``kind``. See `read_log`.

    Raises
    ------
    ValueError
        If a cell is invalid, or the layout is unclear. The message gives the position
        and the value of an invalid cell.

    See Also
    --------
    read_evidence : Read a file into a graph.
    EvidenceLog : Ratings as arrays, with their times.

    Examples
    --------
    >>> stars = [("ann", "cafe", 5), ("ann", "cafe", 2)]
    >>> G = ebsl.from_ratings(stars, scale=(1, 5), kind="functional")
    >>> G.edges["ann", "cafe"]
    {'p': 1.25, 'n': 0.75, 'kind': 'functional'}
    """
    plan = plan_rows(rows, ReadingOptions(**options))
    return of_plans(plan).to_networkx()
