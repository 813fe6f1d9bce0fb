import sys
from pathlib import Path

if __name__ == "__main__":
    # `python -m` looks in the current folder first, where a user's own signal.py may lie.
    if not sys.flags.safe_path and Path(sys.path[0]) == Path.cwd():
        del sys.path[0]

    from oddsratio.cli import main

    raise SystemExit(main())
