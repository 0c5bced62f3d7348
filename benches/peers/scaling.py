"""How time and memory grow with the work, and how the work spreads over threads, shards and external calls."""

import resource
import subprocess
from pathlib import Path

from harness import BINARY, betaline, note, timed
from problems import R_S, RP14
from sampling import sampling


def tenfold(folder: Path, what: str, scenarios: list[str]) -> None:
    small, large = (betaline(folder, scenario, repeats=2) for scenario in scenarios)
    figures = [f"{run.seconds:.3g} s, {run.megabytes:.0f} MB" for run in (large, small)]
    note(what, figures[0], f"a tenth: {figures[1]}", f"{large.seconds / small.seconds:.1f} times the time")


def processor_seconds(folder: Path, *flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([BINARY, *flags, "--quiet", "--threads=1"], cwd=folder, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def shards(folder: Path) -> None:
    sizes = []
    for samples in (10**6, 10**8):
        (folder / "study.toml").write_text("format = 1\n" + RP14.scenario + sampling(samples))
        parts = sum(processor_seconds(folder, "run", "study.toml", f"--shard={i}/4") for i in range(1, 5))
        parts += processor_seconds(folder, "merge", "study.toml", "reports/study")
        sizes.append(max(path.stat().st_size for path in folder.glob("reports/study/shard-*")))
    whole = processor_seconds(folder, "run", "study.toml")
    note(
        "Four shards and their merge, processor time",
        f"{parts:.2f} s",
        f"one run: {whole:.2f} s",
        f"{parts / whole:.2f} times the time",
    )
    note("The largest of them, 1e8 samples", f"{sizes[1]} bytes", f"1e6 samples: {sizes[0]} bytes")


def external(folder: Path) -> None:
    words, calls = ["cp", "inputs.json", "outputs.json"], 1000
    system = f"systems.s = {{ kind = 'command', command = {words}, inputs.y = 'R - S', outputs = ['y'] }}\n"
    (folder / "study.toml").write_text(
        "format = 1\n" + R_S.scenario.replace('"R - S"', '"s.y"') + system + sampling(calls)
    )
    ours, _ = timed(lambda: processor_seconds(folder, "run", "study.toml", "--allow-commands"), repeats=1)
    (folder / "inputs.json").write_text("{}")
    loop = f"for i in $(seq {calls}); do {' '.join(words)}; done"
    bare, _ = timed(lambda: subprocess.run(["sh", "-c", loop], cwd=folder, check=True), repeats=1)
    each = [f"{1000 * seconds / calls:.2f} ms" for seconds in (ours, bare, ours - bare)]
    note("An external call, cached as it ends", each[0], f"the program alone: {each[1]}", f"{each[2]} of overhead")


def run(folder: Path) -> None:
    one, two = (betaline(folder, RP14.scenario + sampling(10**8), threads=threads) for threads in (1, 2))
    note(
        "RP14, 1e8 samples, two threads",
        f"{two.seconds:.2f} s",
        f"one thread: {one.seconds:.2f} s",
        f"{one.seconds / two.seconds:.2f} times as fast",
    )
    tenfold(folder, "R - S, 1e9 samples", [R_S.scenario + sampling(samples) for samples in (10**8, 10**9)])
    vector = "variables.x = { law = 'normal', mean = 0, std = 1, size = SIZE }\n"
    vector += "limit_states.g.g = '3 - sum(x) / sqrt(SIZE)'\n"
    tenfold(folder, "10,000 variables", [vector.replace("SIZE", size) + sampling(30_000) for size in ("1000", "10000")])
    sweep = "parameters.k = 0\nanalyses.a = { method = 'form', sweep.k = { from = 1, to = LAST, step = 1 } }"
    scenario = R_S.scenario.replace('"R - S"', '"R - S + k / 1e4"') + sweep
    tenfold(folder, "20,000 points of a sweep", [scenario.replace("LAST", last) for last in ("2000", "20000")])
    shards(folder)
    external(folder)
