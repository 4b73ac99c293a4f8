"""The `reliabsym` program."""

import gc
import sys


def main() -> None:
    # Nearly all that a command makes lives to its end, so the usual collections are wasted.
    gc.set_threshold(100_000)
    try:
        from reliabsym.cli import main as cli
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        sys.exit(130)
    try:
        cli.main()
    finally:
        gc.freeze()  # and so is the one that Python makes as it ends


if __name__ == "__main__":
    main()
