"""Layer 1: opinions and discounting. It knows no graphs.

opinion      one opinion, its operators, and consensus
multinomial  the same with more than two outcomes
discounting  what is left of an opinion that is heard second-hand
colors       the colour of an opinion
_fusion      what fusion does alike for two outcomes and for more
_outcomes    what an outcome is, and mappings from outcomes to numbers
_arrays      many opinions at once
_rules       the named discounting rules, ready to run on many opinions
_own_rule    a user's rule, run on many opinions
"""
