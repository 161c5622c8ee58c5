import os

# Here, since it must come before NumPy is imported. Idle threads spin, and slow the other test processes severalfold.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
