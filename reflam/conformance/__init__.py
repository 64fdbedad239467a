"""Is another implementation the paper's algorithm? Judged from its log, or by probing it."""
