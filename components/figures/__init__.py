"""Pure functions from results to figures, as the plain dictionaries that Plotly reads."""
