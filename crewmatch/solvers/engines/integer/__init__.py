"""Integer programming, for the rules that a flow cannot keep.

`programme` and `constraints` state the problem, and `search` takes its aims in turn. For each aim, `narrowing`
uses the `relaxation` and its `cuts` to leave few pairs for `cp_sat`. The method `milp` has `pulp_highs` instead.

Under an average, `narrowing` first tries `team_search`, which does the same with whole teams in place of pairs:
`team_relaxation` gives the bound, and `teams` lists the cheapest by way of their `tallies`. Both relaxations reach
HiGHS through `linear`. `with_colleagues` gives a small depot's whole programme, colleagues included, to `cp_sat`.
"""
