"""Timings: the scorecard of tools/benchmark.py, and the tables of tools/paper.py."""
