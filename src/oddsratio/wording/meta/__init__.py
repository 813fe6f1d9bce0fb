"""A meta-analysis in words and document blocks."""
