"""What every question needs and is no mathematics: checks, the deadline, how results print."""
