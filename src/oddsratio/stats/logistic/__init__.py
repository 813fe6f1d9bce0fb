"""Logistic regression: `sample.py` has what goes in, and `model.py` what comes out."""
