"""Stage 2: inputs, drawn once for each spec and seed, and tried on the reference."""
