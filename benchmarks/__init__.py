"""Accuracy, speed and memory. Run them with `make benchmark`."""
