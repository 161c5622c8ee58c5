"""Run the MACS3 script that the first argument names, without its cache of pileups.

That cache takes 3 GB of disk for 20 M reads, and writing it costs about as much time as piling them up again.
MACS3 has no switch for it, but works without it, as it must when a write fails. The peaks are the same.
"""

import runpy
import sys
from contextlib import suppress

if __name__ == "__main__":
    with suppress(ImportError, AttributeError, TypeError):  # a later MACS3 may keep its cache elsewhere
        from MACS3.Signal.CallerStorage import PileupStorage

        PileupStorage.write = lambda *_: None
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
