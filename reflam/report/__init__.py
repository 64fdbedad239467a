"""`reflam explain` and the HTML page: each step of a proof beside the code that it is about."""
