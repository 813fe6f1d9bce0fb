"""Results as sentences and document blocks. Nothing here opens a file."""
