"""The falsifier, and the campaigns that spread it over workers."""
