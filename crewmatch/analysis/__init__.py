"""Answers questions about plans: figures, comparisons, the trade-off, why not, and experiments. Internal."""
