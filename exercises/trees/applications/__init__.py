"""What the lab does with `solve`: termination proofs, loops and RNA design.

The constraints are in pathorder.py, interpretation.py, labelling.py and rna.py. checks.py tests each
answer without them, and prover.py tries the methods in turn.
"""
