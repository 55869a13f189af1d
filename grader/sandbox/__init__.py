"""Stage 3: the confined process in which a submission computes its answers."""
