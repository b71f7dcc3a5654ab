"""The in and out states that define scattering, and the routes between them."""
