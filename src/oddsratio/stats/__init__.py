"""Numbers in, numbers out: one table, arrays, and a module for each design."""
