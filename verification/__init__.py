"""Studies against exact and published answers, for tools/verify.py and for the tests."""
