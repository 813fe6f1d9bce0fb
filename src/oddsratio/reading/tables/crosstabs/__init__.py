"""Files that are one table: from the lines of a page to groups and outcomes."""
