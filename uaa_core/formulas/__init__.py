"""Typed mathematics: parsed, typeset, expanded in series and bounded. It is never run."""
