"""Counts of reads to results: how samples relate, and what changes between two conditions."""
