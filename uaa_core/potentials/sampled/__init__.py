"""Potentials known only by their values: a callable or a table, made into one analytic V."""
