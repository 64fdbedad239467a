"""Proves a user's claim of every run, from the contracts, the proved lemmas and smoothness.

reading.py turns the claim into goals, premises.py has all that a proof may assume, and prover.py
joins them. outcome.py is what the audit calls.
"""
