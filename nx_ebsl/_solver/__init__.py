"""Layer 5: the solver. Arrays in, arrays out; it knows neither graphs nor node names.

The unknowns are weights, one row for each witness and one column for each observer.
Start with the first module, which is the paper's whole method:

paper      the two recursions, and the iteration that solves them
variants   seeds, known cheats, the relay limit and Flow-SL: each wraps one step
steps      the paper's steps in the form that variants wrap and speed-ups use
settings   those of a model's settings that the solver needs
equations  which variants the settings ask for
problem    from equations to verdicts, for any observers
cutoff     a limit on depth, under which each observer has a small problem
stopping   when an iteration has settled
settling   the way to the fixed point, and where each speed-up comes in
speedups/  ways to get the same answer sooner
robust/    our robust rule, which starts from the fixed point
record     our track record, which has equations of its own

Two more serve the tools that question a verdict. `derivative` says how a verdict
responds to each weight, and `solution_range` bounds all solutions of the equations.
"""
