"""`reliabsym derive bank.yaml` as a whole process, beside importing SymPy and networkx."""

import compileall
import resource
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from harness import Run, Stopwatch, fastest, measured, print_table

BANK = Path(__file__).parents[1] / "derivations" / "bank.yaml"


def process(*arguments):
    with Stopwatch() as watch:
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return watch.seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def best(*commands):
    """In turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[measured(process, *command, limit=30) for command in commands] for _ in range(9)]
    return [Run(run.seconds, run.answer) for run in map(fastest, zip(*rounds, strict=True))]


def main():
    # As in any installation, and as SymPy's are, the modules are compiled beforehand.
    compileall.compile_dir(Path(find_spec("reliabsym").origin).parent, quiet=1)
    own, peer = best(("-m", "reliabsym", "derive", str(BANK)), ("-c", "import sympy, networkx"))
    header = ["`reliabsym derive bank.yaml`", '`python -c "import sympy, networkx"`', "ratio"]
    print_table(header, [(own, peer, f"{peer.seconds / own.seconds:.2f}×")])


if __name__ == "__main__":
    main()
