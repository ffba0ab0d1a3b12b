"""Layer 5: the solver. Arrays in, arrays out; it knows neither graphs nor node names.

The unknowns are weights, one row for each witness and one column for each observer.
The first two modules are the paper's whole method:

equations   one step: from weights to evidence, and back to weights
iteration   steps until nothing moves
damping     shorter steps, where whole ones oscillate
hold        a shortcut: step only the weights that still move
jump        a shortcut: go straight to the limit of a slow ring
settling    the above, in the order in which they are tried
robust      our robust rule, which follows the fixed point; with its parts:
  gain      raise the relay-limited weights
  sponsors  by way of whom each witness got their standing
  caps      how much may come by way of one account
  bound     the last step, with the promise and its proof
  matrices  the sparse operations that those need
record      our track record, which has equations of its own
witnesses   from edges to sparse matrices
problem     from those to equations, and from weights to verdicts
parallel    blocks of observers, spread by joblib
"""
