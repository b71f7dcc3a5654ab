"""What a black hole absorbs and radiates."""
