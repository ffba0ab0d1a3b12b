"""Our robust rule. It starts from the fixed point under the relay limit.

problem   a `Problem` whose verdicts come from this rule
rule      the steps, in their order
gain      raise the relay-limited weights
sponsors  by way of whom each witness got their standing
caps      how much may come by way of one account
bound     the last step, with the promise and its proof
matrices  the sparse operations that those need
"""
