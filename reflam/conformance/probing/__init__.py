"""Tests a running solver: reflam supplies the values of f, so it can force every rule."""
