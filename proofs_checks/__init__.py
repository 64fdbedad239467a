"""The evidence for each claim."""
