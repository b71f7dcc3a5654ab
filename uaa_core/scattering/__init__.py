"""Transmission, reflection and particle creation."""
