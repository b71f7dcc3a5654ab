"""Arrays, checks, the deadline and a lock-free cached property."""
