"""Local search: improving plans under any rules, with no proof.

`pricing` says what a team costs, with broken rules as penalties. `lineups` adds up what is in the teams that are to
be priced. `reassignment` is the one step of the search, and `cooling` sets the noise and the penalty as it goes on.
`quick_plan` repeats the step on one plan, and the method `ga` uses it as its mutation.
"""
