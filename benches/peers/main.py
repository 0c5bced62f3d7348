"""Prints the benchmarks as a Markdown table. Arguments choose among them by name."""

import sys
import tempfile
from pathlib import Path

import breaks
import buried
import fitting
import form
import hammer
import hydraulics
import limits
import sampling
import scaling

if __name__ == "__main__":
    print("| Work | betaline | Beside | Ratio |\n|---|--:|---|---|")
    for benchmark in (sampling, form, scaling, hydraulics, hammer, fitting, breaks, buried, limits):
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as folder:
                benchmark.run(Path(folder))
