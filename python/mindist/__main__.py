"""The `mindist` command, which is the program that `cargo install` builds."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # The program deals with Ctrl-C itself.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["mindist", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
