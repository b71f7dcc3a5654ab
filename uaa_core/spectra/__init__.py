"""The primordial spectra of an inflaton potential, with or without a quantum bounce."""
