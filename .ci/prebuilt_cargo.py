#!/usr/bin/env python3
"""Stands in for cargo under maturin, so that a wheel takes the binary in $PREBUILT and nothing is compiled.

maturin runs `cargo rustc`, which resolves features without the tests' dependencies and may so compile the crate again.
That command is answered here with the message that names a built file. Any other goes to cargo itself.
"""

import json
import os
import subprocess
import sys


def announce(binary: str) -> None:
    listing = subprocess.check_output(["cargo", "metadata", "--format-version=1", "--no-deps"])
    (package,) = json.loads(listing)["packages"]
    (target,) = (target for target in package["targets"] if target["kind"] == ["bin"])
    message = {
        "reason": "compiler-artifact",
        "package_id": package["id"],
        "manifest_path": package["manifest_path"],
        "target": target,
        "profile": {
            "opt_level": "3",
            "debuginfo": 0,
            "debug_assertions": False,
            "overflow_checks": False,
            "test": False,
        },
        "features": [],
        "filenames": [binary],
        "executable": binary,
        "fresh": True,
    }
    print(json.dumps(message))


if __name__ == "__main__":
    if sys.argv[1:2] == ["rustc"]:
        announce(os.environ["PREBUILT"])
    else:
        os.execvp("cargo", ["cargo", *sys.argv[1:]])
