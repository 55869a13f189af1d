"""Pairs of submissions that are alike. Nothing here bears on a mark."""
