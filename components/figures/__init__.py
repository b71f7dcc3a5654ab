"""Pure functions from results to figures, as the plain dictionaries that Plotly reads."""

from importlib.resources import files

#: The script that paints them.
PLOTLY_SCRIPT = files("plotly") / "package_data" / "plotly.min.js"
