"""Bytes to a grid of cells, a module for each format. Nothing here knows of odds ratios."""
