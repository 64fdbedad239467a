"""The text of `reflam explain`."""
