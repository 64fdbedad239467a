"""Changes to the paper's rules. Each is written once here, and every tool runs that definition."""
