"""Exact runs, and the inequalities that are decided on them."""
