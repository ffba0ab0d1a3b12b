"""From a table, whatever its source, to ratings. Data flows one way:

memory    rows, and with `frames` DataFrames, as a `Table`; `readwrite` does files
table     the `Table` of raw cells, and the user's `Hints` on how to read it
layout    the one `Layout`: which column holds what. It asks `header` or `headless`
doubts    what else the table may mean, and the argument that would settle it
values    the evidence, kinds and times of the rows
names     their nodes
ratings   the above in order

`words` and `cells` know what single header words and cells mean.
"""
