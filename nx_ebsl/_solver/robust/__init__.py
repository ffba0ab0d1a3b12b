"""Our robust rule. It starts from the fixed point under the relay limit.

Start with `rule`. Then read the four stages, each of which opens with a worked case.

problem        a `Problem` whose verdicts come from this rule
rule           the stages, in their order
kind           the witnesses and the equations of one kind of trust
gain           stage: raise the relay-limited weights
  weighing     apply those weights to the reports
sponsors       stage: find by way of whom each witness got their standing, and the echo
  rounds       the order in which standing reaches the nodes
  shares       each sponsor's share of a node's standing
caps           stage: limit how much may come by way of one account
  cap_table    which caps may bind
  cap_limits   how large each cap is
  cap_cutting  cut the reports to fit
bound          the last stage, with the promise and its proof
  backing      how well each user is backed
  funds        who pays for each report
  pools        how much each circle may say
matrices       the sparse operations that those need

These words have one meaning in all of them:

praise, blame  positive and negative evidence
voucher        one who praises a user
flow           the witnesses' weights at the fixed point under the relay limit
standing       the praise that reaches a node under those weights
sponsor        a node by way of which much of another's standing came
community      the observer who holds only the seeds' evidence, and who is no node
"""
