"""Special functions and numerical helpers that know no physics."""
