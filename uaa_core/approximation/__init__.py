"""The uniform asymptotic approximation, written once against `potentials.base`."""
