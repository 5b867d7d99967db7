"""Gumbel search, which improves on its priors even with very few iterations.

Danihelka, Guez, Schrittwieser and Silver, "Policy improvement by planning with Gumbel", 2022.

At the root it adds Gumbel noise g to the logarithm of each move's prior, and shares a fixed budget
among the best few by sequential halving. Below the root it visits the moves in proportion to an
improved policy. `rule.py` has both, and `halving.py` the schedule and its account for the page.
"""
