"""The arithmetic: floats in, floats out, and only the standard library imported.

Each odds ratio kernel runs both interpreted and compiled by Numba. It must therefore never
divide by zero, take the logarithm of zero or overflow `exp`: Python raises where Numba does not.
"""
