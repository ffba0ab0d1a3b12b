"""Layer 2: evidence as arrays.

_edges       edges as parallel arrays
_ratings     edges with their kinds, times, topics and outcomes
_outcomes    columns of outcomes, and the scales of stars
_network     the total evidence of each pair, and the roles of the nodes
community    the observer who stands for everybody, and its seeds
_attributes  from a NetworkX graph to arrays
_graphs      from arrays to a NetworkX graph
_advice      what to say when a graph's attributes may be misread
_cells       columns of raw cells, and what a single cell means
_numbering   a number for each distinct value of a column
_times       columns of times, single times and half-lives
_dates       one date, from the text that spells it
_patterns    one date, by the user's `strptime` pattern
"""
