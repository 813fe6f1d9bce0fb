"""Meta-analysis of odds ratios: numbers in, numbers out."""
