"""Layer 1: opinions and discounting. It knows no graphs.

opinion      one opinion, its operators, and consensus
discounting  what is left of an opinion that is heard second-hand
colors       the colour of an opinion
_arrays      many opinions at once
_rules       the named discounting rules, ready to run on many opinions
_own_rule    a user's rule, run on many opinions
"""
