"""The compiled core that engines share: flat arrays, the cost of a move, and a Pareto front."""
