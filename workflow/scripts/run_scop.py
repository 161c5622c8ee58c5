"""The `scop` command of the package that this workflow came with, installed or not."""

import sys
from pathlib import Path

# A clone, or the folder that the package is installed in. A copy of workflow/ alone has neither.
ROOT = next((folder for folder in Path(__file__).resolve().parents if (folder / "scop/jobs").is_dir()), None)
if ROOT and str(ROOT) not in sys.path:
    sys.path.insert(0 if (ROOT / "pyproject.toml").exists() else len(sys.path), str(ROOT))

if __name__ == "__main__":
    from scop.cli import main

    sys.exit(main())
