"""Layer 8: pictures.

A picture of a network is made in four steps:

1. `_choice` picks the nodes.
2. `_scene` says what is shown. `_links` and `_looks` read the caller's keywords for it.
3. `_measure`, `_names` and `_edge_labels` work out where it all goes, in points.
4. `_painter` draws it, with `_nodes`, `_arrows` and `_key`.

Each other kind of picture is in a file of its own. An explanation has two more:
`_witness_rows` says what is shown, and `_witness_bars` fits and draws it.

All pictures take their fonts and ink from `_style`, and their axes from `_canvas`.
`_limits` keeps in sight what the axes showed before, and `_ids` makes ids unique.
Modules that import matplotlib at the top are imported only by a function that is about
to draw.
"""
