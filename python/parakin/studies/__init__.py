"""Timed runs: scaling studies, the paper's tables and the benchmark."""
