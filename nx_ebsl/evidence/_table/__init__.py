"""From a table, whatever its source, to ratings. Data flows one way:

memory    rows and DataFrames as a `Table`; `readwrite` does the same for files
table     the `Table` of raw cells, and the user's `Hints` on how to read it
layout    the one `Layout`: which column holds what. It asks `header` or `headless`
values    the evidence, kinds and times of the rows
names     their nodes
ratings   the above in order

`words` and `cells` know what single header words and cells mean.
"""
