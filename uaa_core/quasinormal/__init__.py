"""The frequencies at which a barrier rings."""
