"""Ways to get the answer of the paper's iteration sooner, or where it never settles.

blocks       step many observers side by side, and let each stop by itself
few_entries  a faster product with a matrix whose rows are mostly empty
hold         step only the weights that still move
jump         go straight to the limit of a slow ring
damping      shorter steps, where whole ones oscillate
parallel     spread blocks of observers over workers
"""
