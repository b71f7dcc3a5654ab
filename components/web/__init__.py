"""The Dash app, and what stands between it and the network."""
