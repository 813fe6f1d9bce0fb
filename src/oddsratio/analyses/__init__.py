"""A module or package for each command, which leads a request from its input to a report."""
