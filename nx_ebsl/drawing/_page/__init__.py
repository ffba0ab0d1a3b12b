"""The page of `explore`: `views` and `content` have the figures, `document` the file.

The scripts only look figures up and show them. Bokeh draws.
"""
