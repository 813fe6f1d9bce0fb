"""A logistic regression in words: its table, its cautions and its sentences."""
