"""Inputs, drawn once for each spec and seed, and cached."""
