"""Fields on a static, spherical black hole, from its metric."""
