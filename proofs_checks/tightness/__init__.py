"""How close the true bounds come to failing, and where the false one does."""
