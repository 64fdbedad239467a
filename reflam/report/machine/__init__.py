"""The machine proofs, as a reader can follow them. Nothing here runs a prover."""
