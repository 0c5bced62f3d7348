"""Water hammer on the siphon's 65 segments, beside the same scheme vectorised over the samples in NumPy."""

import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from harness import PROJECT, Floats, betaline, check_close, compare, note, timed

SOURCE_HEAD = 1032.11
WAVE_SPEED = 1100.0
CLOSURE_TIME = 10.0
# Fine enough to stand for the limit.
CONVERGED_CELLS = 3000
SAMPLES = 10_000
# NumPy is quickest while its arrays stay in the cache, so several sizes of block are tried.
BLOCKS = (64, 128, 256, 512)
NUMPY_SAMPLES = 512


def scenario(closure_time: float, analysis: str) -> str:
    return f"""
variables.C = {{ law = "normal", mean = 136, std = 4 }}
data.profile.file = "profile.csv"
limit_states.burst.g = "min(main.rating_margin)"
analyses.a = {{ {analysis} }}
[systems.main]
kind = "gravity_main"
source_head = {SOURCE_HEAD}
length = "profile.length_m"
elevation = "profile.elevation_m"
flow = "profile.flow_ls / 1000"
diameter = "profile.diameter_mm / 1000"
hazen_williams = "C"
rating = "profile.pn_bar * 10"
wave_speed = {WAVE_SPEED}
closure_time = {closure_time}
"""


@dataclass
class Profile:
    length: Floats
    ground: Floats
    flow: Floats
    diameter: Floats


def march(impedance: Floats, resistance: Floats, steady: Floats, valve: tuple[float, Floats], closing: int) -> Floats:
    """The greatest and least departures of head, by point and sample; `valve` is its steady flow and loss of head."""
    valve_flow, valve_head = valve
    head, flow, highest, lowest = np.zeros((4, len(impedance) + 1, resistance.shape[1]))
    admittance = 1 / (impedance[:-1] + impedance[1:])
    steady_loss = resistance * steady**2
    for step in range(1, closing + 16 * len(impedance) + 1):
        above = steady + flow[:-1]
        below = steady + flow[1:]
        down = head[:-1] + impedance * flow[:-1] - (resistance * above * np.abs(above) - steady_loss)
        up = head[1:] - impedance * flow[1:] + (resistance * below * np.abs(below) - steady_loss)
        flow[0] = -up[0] / impedance[0]
        flow[1:-1] = (down[:-1] - up[1:]) * admittance
        flow[-1] = -valve_flow
        if step < closing:
            conductance = (valve_flow * (1 - step / closing)) ** 2 / valve_head
            half = conductance * impedance[-1] / 2
            flow[-1] += np.sqrt(half**2 + conductance * (valve_head + down[-1] + impedance[-1] * valve_flow)) - half
        head[1:] = down - impedance * flow[1:]
        np.maximum(highest, head, out=highest)
        np.minimum(lowest, head, out=lowest)
    return np.stack([highest, lowest])


def envelopes(profile: Profile, coefficients: Floats, cells: int, closure_time: float) -> tuple[Floats, Floats]:
    """The steady heads and the two envelopes, by node and sample: a blend of two whole closures, as in betaline."""
    ends = np.r_[0, np.cumsum(profile.length)] / profile.length.sum() * cells
    if cells == CONVERGED_CELLS:
        # Every node is then on a point of the grid, which is 5 m fine.
        ends = np.round(ends)

    def by_cell(by_segment: Floats) -> Floats:
        return np.diff(np.interp(np.arange(cells + 1), ends, np.r_[0, np.cumsum(by_segment)]))[:, None]

    loss = 10.667 * profile.length * profile.flow**1.852 / profile.diameter**4.871
    factor = coefficients**-1.852
    heads = SOURCE_HEAD - np.cumsum(loss)[:, None] * factor
    own = WAVE_SPEED / (9.81 * np.pi / 4 * profile.diameter**2)
    impedance = np.sqrt(by_cell(np.diff(ends) * own) / by_cell(np.diff(ends) / own))
    resistance = by_cell(loss / profile.flow**2)
    steady = by_cell(loss / profile.flow) / resistance
    valve = (profile.flow[-1], heads[-1] - profile.ground[-1])
    whole, share = divmod(closure_time * WAVE_SPEED * cells / profile.length.sum(), 1)
    runs = [(weight, int(whole) + more) for more, weight in enumerate((1 - share, share)) if weight > 0]
    found = np.sum([weight * march(impedance, resistance * factor, steady, valve, n) for weight, n in runs], axis=0)
    before = np.minimum(ends[1:].astype(int), cells - 1)
    onward = (ends[1:] - before)[:, None]
    return heads, heads + (1 - onward) * found[:, before] + onward * found[:, before + 1]


def accuracy(folder: Path, profile: Profile, closure_time: float) -> None:
    values = betaline(folder, scenario(closure_time, 'method = "evaluate"'), repeats=1).first()["values"]
    heads, converged = envelopes(profile, np.array([136.0]), CONVERGED_CELLS, closure_time)
    error = np.abs(np.array([values["main.max_head"], values["main.min_head"]]) - converged[:, :, 0]).max()
    share = error / np.abs(converged - heads).max()
    note(f"Envelopes, closure in {closure_time:g} s", f"within {share:.2%} of the surge", "NumPy on 3,000 cells")


def run(folder: Path) -> None:
    path = shutil.copyfile(PROJECT / "scenarios/data/oued-aissi-profile.csv", folder / "profile.csv")
    length, ground, flow, diameter = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(2, 3, 4, 5)).T
    profile = Profile(length, ground, flow / 1000, diameter / 1000)
    for closure_time in (0.0, 1.0, CLOSURE_TIME, 60.0):
        accuracy(folder, profile, closure_time)

    sampling = 'method = "monte_carlo", outputs = ["last(main.max_head)"], samples = '
    ours = betaline(folder, scenario(CLOSURE_TIME, f"{sampling}{SAMPLES}"))
    cells = int(ours.results["model"]["systems"]["main"]["values"]["cells"])
    coefficients = np.random.default_rng(1).normal(136, 4, NUMPY_SAMPLES)

    def in_blocks(block: int) -> Floats:
        parts = coefficients.reshape(-1, block)
        return np.concatenate([envelopes(profile, part, cells, CLOSURE_TIME)[1][0, -1] for part in parts])

    seconds, peaks = min((timed(partial(in_blocks, block), repeats=1) for block in BLOCKS), key=lambda run: run[0])
    check_close(ours.first()["outputs"]["last(main.max_head)"]["mean"], float(peaks.mean()), 1e-3)
    compare("Water hammer on the siphon, 10,000 samples", ours.seconds, "NumPy", seconds * SAMPLES / NUMPY_SAMPLES)

    quick, slow = (betaline(folder, scenario(time, f"{sampling}16"), repeats=1) for time in (10.0, 100_000.0))
    note("Memory, closure in 100,000 s", f"{slow.megabytes:.0f} MB", f"in 10 s: {quick.megabytes:.0f} MB")
