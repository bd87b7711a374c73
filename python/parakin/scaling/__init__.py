"""Scaling studies: timed runs on this machine, on Slurm or on a simulated cluster."""
