"""Drives the paper's boxes along a log.

The boxes run on intervals. An interval holds every value that the program may have had, given the
log's precision, another order of operations, and parameters that nobody told us. Each row narrows
the intervals, so one mechanism allows for rounding and infers parameters. Where an interval leaves
a test open, both outcomes are tried. A log departs only when no outcome fits.
"""
