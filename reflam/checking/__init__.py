"""Turns claims into verdicts on a run: held, violated, or inconclusive because of rounding."""
