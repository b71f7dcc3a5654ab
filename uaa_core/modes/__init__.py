"""One solution of the mode equation, three ways, and how good the approximate one is."""
