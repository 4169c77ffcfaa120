"""The `ostrowski` command, which pip installs and `python -m ostrowski` runs."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the code of the Rust binary on this process's arguments."""
    # Python's own handler would wait for the work to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.execute(["ostrowski", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
