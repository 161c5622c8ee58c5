"""Private. What results mean: verdicts, diagnoses and ENCODE's limits."""
