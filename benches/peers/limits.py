"""How soon, and in how much memory, a scenario past each limit is refused."""

import subprocess
import sys
import zipfile
from pathlib import Path

from harness import BINARY, MEASURE, note

NORMAL = "law = 'normal', mean = 0, std = 1"


def cases() -> dict[str, str]:
    scalars = [f"x{i} = {{ {NORMAL} }}\n" for i in range(100_001)]
    chained = "".join(f"{{ between = ['x{i}', 'x{i + 1}'], pearson = 0.1 }},\n" for i in range(5000))
    terms = " + ".join(f"{i} * x" for i in range(500))
    return {
        "a file of 17 MB": "#" * (17 << 20),
        "15 million brackets": f"quantities.y = '{'(' * 15_000_000}'",
        "a vector doubled 40 times": "parameters.v0 = [1, 2]\n"
        + "".join(f"quantities.v{i + 1} = '[v{i}, v{i}]'\n" for i in range(40)),
        "100 million nodes": f"variables.x = {{ {NORMAL}, size = 1e5 }}\nquantities.y = '{terms}'",
        "100,001 variables": "[variables]\n" + "".join(scalars),
        "5,001 correlated variables": f"correlations = [{chained}]\n[variables]\n" + "".join(scalars[:5001]),
        "1e12 runs": "parameters = { a = 0, b = 0 }\nanalyses.a = { method = 'evaluate', sweep = { "
        + ", ".join(f"{name} = {{ from = 1, to = 1e6, step = 1 }}" for name in "ab")
        + " } }",
        "a data file over 1 GB": "data.d.file = 'large.csv'",
        "a workbook that unpacks to over 1 GB": "data.d.file = 'large.xlsx'",
        "a column of 11 million rows": "data.d.file = 'long.csv'\nquantities.y = 'sum(d.a)'",
    }


def run(folder: Path) -> None:
    with (folder / "large.csv").open("wb") as file:
        file.truncate(2**30 + 1)
    with (
        zipfile.ZipFile(folder / "large.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/a.xml", "w") as part,
    ):
        part.writelines([bytes(2**20)] * 1025)
    (folder / "long.csv").write_text("a\n" + "1\n" * 11_000_000)
    for name, text in cases().items():
        (folder / "study.toml").write_text("format = 1\n" + text)
        command = [
            sys.executable,
            "-S",
            "-c",
            MEASURE.replace("check=True", "check=False"),
            BINARY,
            "check",
            "study.toml",
        ]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        if "limited to" not in done.stderr or len(done.stderr) > 2000:
            raise AssertionError(f"{name}: {done.stderr[:2000]}")
        seconds, megabytes = map(float, done.stdout.split())
        note(f"Refusing {name}", f"{seconds:.2f} s, {megabytes:.0f} MB")
