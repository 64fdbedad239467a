"""Runs Python code on symbols, once for each branch, and puts its goals to Z3."""
