"""From a request to jobs, tables and a verdict: all that a command needs."""
