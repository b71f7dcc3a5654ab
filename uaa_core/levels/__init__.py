"""The bound states of a well."""
