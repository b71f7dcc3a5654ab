"""Speed, as ratios to a peer in one run. docs/performance.md has the commands and figures."""
