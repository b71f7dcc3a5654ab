"""Answers that share no approximation with UAA."""
