"""Sheets of counts, with a row for each table, and files that are one table."""
