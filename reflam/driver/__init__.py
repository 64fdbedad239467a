"""Runs the boxes on a Python function: input checks, stopping, and the result."""
