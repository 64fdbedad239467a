"""The definitions that only the audit evaluates, one file for each proof of the paper."""
