"""Builds the Plotly figures, a function for each. This is the only place that imports Plotly. Internal."""
