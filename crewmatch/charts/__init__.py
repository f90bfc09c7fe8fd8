"""A function for each figure. The only place that imports Plotly. Internal."""
