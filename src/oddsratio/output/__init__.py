"""A document or frame in each format. Nothing here knows any statistics."""
