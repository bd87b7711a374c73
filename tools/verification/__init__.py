"""Studies against exact and published answers. tools/verify.py draws them, and the tests run them."""
