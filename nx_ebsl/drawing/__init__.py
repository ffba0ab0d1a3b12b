"""Layer 6: pictures.

Only `_canvas`, `_painter` and `_arrows` import matplotlib at the top, and only a
function that is about to draw imports them.
"""
