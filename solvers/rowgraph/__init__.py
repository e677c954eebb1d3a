"""The one-nurse optimiser: her cheapest row at given prices for each day and value.

Her rules become a layered graph, one layer a day, whose paths are her legal rows.

- Patterns become the states of an automaton (`patterns`, `graph`).
- Small sums, such as weekends or shifts a week, are folded into those states (`build`).
- The widest sum, usually her hours, is an axis of the dynamic programme (`pricing`).
- Any other sums are priced by multipliers there, and then kept exactly by a beam search.
"""
