"""Calls to the core, each returning a `Result` that can be cached, drawn and exported."""
