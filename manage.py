#!/usr/bin/env python
import sys
from pathlib import Path

if __name__ == "__main__":
    # Python leaves this out for a child of Runcards, such as the one that `runserver` starts.
    sys.path.insert(0, str(Path(__file__).resolve().parent))

    from config.cli import main

    main()
