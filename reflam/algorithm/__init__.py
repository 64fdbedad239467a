"""The four boxes of the paper. Nothing else in the package computes a step of LAM."""
