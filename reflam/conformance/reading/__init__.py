"""Reads a log, however it was saved, and works out how many of its digits can be trusted."""
