"""The potentials, one family a file."""
