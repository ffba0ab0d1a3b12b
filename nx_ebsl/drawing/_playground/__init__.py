"""The playground: a page that edits a small network, and solves it in the browser.

Python only writes the file. `record` turns a network into the JSON that the page
opens on, `examples` has the networks on its menu, and `document` joins all parts.

The scripts are a second implementation of the three methods, which the tests hold to
the first. Each has one job, and imports only from those before it here:

===========  =========================================================================
The model    given, opinion, network, equations, jump, settle, series_parallel,
             ear_search, canonical, repeats, answers
The state    record, address, store, edits, exports
Helpers      dom, text, shading, lettering, geometry, notice, fields
The picture  node_marks, edge_marks, picture, actions, pointer
The panels   editor, keys, question, verdicts, triangle, reasons, rounds, working,
             calculation, share, header
The start    main
===========  =========================================================================
"""
