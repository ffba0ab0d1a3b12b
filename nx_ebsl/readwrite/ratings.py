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
    format and the layout are detected. What could be read in two ways gives a warning
    or an error, which names the option that settles it.

    Parameters
    ----------
    path : path, open file, "-" for standard input, DataFrame or sparse matrix
        A text table, .xlsx, Parquet, JSON, GraphML, GEXF, GML, Pajek, SIF, Matrix
        Market, .npz or a NetworkX edge list. It may be packed with gzip, bzip2 or xz.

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
        For a bad cell, with its file, line and value; for an ambiguous layout; for
        a format that we cannot read; and for a size that could exhaust the memory.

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
        In any case and order: from/to, rater/ratee, buyer/seller, source_id, score,
        weight, positive/negative, ``:START_ID`` and the like. People (worker, user)
        rate things (task, product). It may stand in a comment, or below a title.
        Without one, a last column of dates or Unix times is the time, and else the last
        two of four columns are ``p, n``, with a warning if they come from a file.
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
        floats. Else they stay as typed, less surrounding spaces, as ``007`` does.

    These formats have rules of their own:

    Excel (.xlsx)
        By default, the first sheet that holds a table is read. An error, or a formula
        that was never calculated, is refused in a column that is used.
    Parquet
        Unused columns of lists or structs are not read.
    JSON, DataFrames and database cursors
        Field names are the header. An index joins it if its name has a role, or if it
        holds dates.
    Matrices
        Each source has a row, and 0 or an empty cell is no rating. A pandas pivot goes
        by the names of its axes. Nodes are numbered from 0 in a sparse matrix, and from
        1 in Matrix Market. With `missing`, a 0 that is on the `scale` is a rating,
        unless it is among the codes or is not stored in a sparse matrix.
    Graph files
        Edges with ``p``, ``n`` or ``evidence`` are read as a graph's are. Otherwise
        their attributes are a table's columns, so that ``weight`` is a signed rating.
        Attributes of nodes are not kept. Hyperedges, further graphs and the times at
        which edges end give a warning.
    GraphML, GEXF and node-link JSON
        Names are the ids. Nested graphs and mixed directions are read. A GEXF edge
        without a weight has 1, and a weight that changes gives a rating for each value.
    GML, Pajek and SIF
        Names are the labels, if those tell all nodes apart. The relations of Pajek and
        SIF, like the ``kind`` of GEXF, are a column of words for `values`.

    Hostile sizes are refused: a line of over 100,000 characters, XML entities, and a
    declared size far beyond the file's. So is a packed file that would need over 1.5 GB
    of memory, and over 200 times its own size.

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
        Names, or numbers from 0, of the source and the target, and then of a rating or
        of p and n. Or a dict to those from "source", "target", "rating", "p", "n",
        "kind", "sign", "direction", "time", "topic", "count", which is the number of
        ratings that a row stands for, and "outcome", which is the class that a row
        votes for. None says that there is none.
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
        in ``{"follow": 1, "mute": -3}``. A column of amounts beside it multiplies
        them. Case is ignored, and a word that is not listed is an error.
    missing : list, number or str, optional
        The codes that mean "not rated", such as ``[0]`` or ``[9, "no answer"]``. Rows
        and cells of a matrix that hold one are left out, and counted in the log's
        `notes`. Case is ignored. Names, times and counts are never taken for codes.
    kind : {"referral", "functional"}, optional
        The kind of every edge. By default the ``kind`` column, or else referral.
    nodetype : function, optional
        Applied to each name. By default, names in a text table become `int` if all are
        plain integers, and else stay as typed, less surrounding spaces.
    target_prefix : str, optional
        Put before the targets of functional edges, so that "film 7" is not user 7.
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
        Lines to pass over at the top.
    comments : str, optional
        The characters that start a comment line. By default # and %, and such a line
        that would also be a valid row is an error.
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
        For a bad cell, with its place and value, or for a layout that is unclear.

    See Also
    --------
    read_evidence : Read a file into a graph.
    write_evidence : Write a file that reads back the same.

    Notes
    -----
    Times may be spelt in these ways:

    - Unix time in s, ms, µs or ns, from 1985 on. Before that, pass ``time_format="s"``.
    - ISO, such as ``2024-01-31T10:00+01:00``. Without a zone it is UTC. Of zone names,
      also under ``%Z``, only UTC and those of RFC 5322 are known, such as GMT and PST.
    - ``31.01.2024``, ``1/31/2024``, ``31 Jan 2024`` or ``20240131``, with or without a
      clock. With dots, the day comes first.
    - Spreadsheet days such as ``45322``, under a header with "date" in it, or with
      ``time_format="spreadsheet"``.
    - Plain counters: bare years, small numbers, and any number under a header such as
      ``round`` or ``block``.

    Times are read when they are first used, so a bad one does not stop a program that
    never asks about time. If no date shows the order of day, month and year, the error
    or warning names `time_format`.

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

    Shapes and result are those of `read_evidence`. Names are kept as they are given,
    and errors count rows from 0.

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
        For a bad cell, with its place and value, or for a layout that is unclear.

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
