"""The solver: arrays in, arrays out. It knows neither NetworkX nor node names.

The unknowns are weights, one row for each witness and one column for each observer.
Read the modules in this order:

equations   one step: from weights to evidence, and back to weights
stopping    when a column has settled
together    the usual way: a block of observers steps until each has settled
alone       the fallback for one observer whose steps crawl or oscillate
bounds      the jump that `alone` makes over a slow ring
problem     from edges to equations, and from weights to verdicts
parallel    blocks of observers, spread by joblib
"""
