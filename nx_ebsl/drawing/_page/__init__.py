"""The page of `explore`.

excerpt    which nodes and edges the page holds
figures    numbers and colours, as text
views      the figures of one observer under one rule
content    all views, and what they share
document   the HTML file

The scripts only look figures up and show them; start with `main.js`. Bokeh draws.
"""
