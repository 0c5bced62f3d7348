"""A section solve beside scikit-fem's at the same accuracy, and a map of beta."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import skfem
from harness import PROJECT, Floats, betaline, check_close, compare, note, timed
from skfem.helpers import ddot, sym_grad, trace

BORE, WALL, PIPE, SOIL = 2.0, 0.18, 30e9, 20e6
SECTION = """
parameters.H = 24
systems.ring.kind = "pipe_section"
systems.ring.inner_diameter = 2
systems.ring.wall = 0.18
systems.ring.cover = "H"
systems.ring.trench_width = 3
systems.ring.pipe_modulus = 30e9
systems.ring.surface_pressure = 1e5
systems.ring.pipe_weight = 0
systems.ring.fill_weight = 0
limit_states.g.g = "ring.crown_moment"
analyses.a.method = "evaluate"
""" + "".join(
    f"systems.ring.{zone}_modulus = 20e6\n" for zone in ("native", "bedding", "haunch", "surround", "backfill")
)


def polar_mesh(sectors: int, layers: int) -> skfem.MeshQuad2:
    """Half the ground in quadratic elements, from the bore out to the rollers, with two layers in the wall."""
    flat = skfem.MeshQuad2.from_mesh(
        skfem.MeshQuad.init_tensor(np.arange(layers + 3.0), np.linspace(0, np.pi, sectors + 1))
    )
    layer, angle = flat.doflocs
    outer = BORE / 2 + WALL
    edge = 20 * outer / np.maximum(np.sin(angle), np.abs(np.cos(angle)))
    radius = np.where(layer <= 2, BORE / 2 + WALL * layer / 2, outer * (edge / outer) ** ((layer - 2) / layers))
    return skfem.MeshQuad2(np.array([radius * np.sin(angle), radius * np.cos(angle)]), flat.t)


def moments_in_scikit_fem(sectors: int) -> Floats:
    """The mean moment in each sector of the ring."""
    mesh, outer = polar_mesh(sectors, sectors // 2), BORE / 2 + WALL
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()), intorder=4)
    x, y = basis.global_coordinates().value
    radius = np.hypot(x, y)
    in_ring = radius.mean(axis=1) < outer
    modulus, poisson = (np.where(in_ring, *pair)[:, None] + 0 * x for pair in [(PIPE, SOIL), (0.2, 0.3)])
    shear, lame = modulus / (2 + 2 * poisson), modulus * poisson / ((1 + poisson) * (1 - 2 * poisson))
    form = skfem.BilinearForm(
        lambda u, v, _: 2 * shear * ddot(sym_grad(u), sym_grad(v)) + lame * trace(u.grad) * trace(v.grad)
    )
    reach, (node_x, node_y) = 20 * outer - 1e-9, basis.doflocs
    load, top = np.zeros(basis.N), np.flatnonzero(node_y > reach)[1::2]
    # Simpson's weights along the surface.
    top = top[np.argsort(node_x[top])]
    for nodes, weight in [(top[:-2:2], 1), (top[1::2], 4), (top[2::2], 1)]:
        load[nodes] -= 1e5 * weight / 6 * np.diff(node_x[top[::2]])
    held = np.r_[np.flatnonzero((node_x < 1e-9) | (node_x > reach))[::2], np.flatnonzero(node_y < -reach)[1::2]]
    strain = sym_grad(basis.interpolate(skfem.solve(*skfem.condense(form.assemble(basis), load, D=held))))
    along = np.array([y, -x]) / radius
    hoop = lame * trace(strain) + 2 * shear * np.einsum("i...,ij...,j...", along, strain, along)
    parts = (-hoop * (radius - outer + WALL / 2) / radius * basis.dx).sum(axis=1)[in_ring]
    sector = (np.arctan2(x, y).mean(axis=1)[in_ring] * sectors / np.pi).astype(int)
    return np.asarray(np.bincount(sector, parts) * sectors / np.pi, dtype=np.float64)


def run(folder: Path) -> None:
    exact = np.array(json.loads((PROJECT / "tests/reference/rings.json").read_text())[0]["moment"])
    one, finest = betaline(folder, SECTION), betaline(folder, SECTION + "systems.ring.refinement = 4", repeats=1)
    ours, our_limit = (np.array(run.first()["values"]["ring.moment"]) for run in (one, finest))
    their_limit = moments_in_scikit_fem(96)
    check_close(our_limit[0], exact[0], 0.005)
    check_close(their_limit[0], exact[0], 0.005)
    # The grounds differ a little from the infinite one, so each mesh is judged against its own finest.
    error = np.abs(ours - our_limit).max() / exact[0]
    many = betaline(folder, SECTION + "analyses.a.sweep.H = { from = 24, to = 25.99, step = 0.01 }")

    def peer_error(sectors: int) -> float:
        return float(
            np.abs(moments_in_scikit_fem(sectors) - their_limit.reshape(sectors, -1).mean(axis=1)).max() / exact[0]
        )

    for tolerance in (error, 0.02):
        sectors = next(count for count in (8, 12, 16, 24, 32, 48) if peer_error(count) <= tolerance or count == 48)
        seconds, _ = timed(partial(moments_in_scikit_fem, sectors))
        peer = f"scikit-fem within {100 * peer_error(sectors):.2f}%"
        compare(f"Section within {100 * error:.2f}%, mesh included", many.seconds / 200, peer, seconds)
    note("One section: memory", f"{one.megabytes:.0f} MB")
    study = (
        (PROJECT / "scenarios/buried-pipe-map.toml").read_text().replace("format = 1\n", "").split("[analyses.form]")[0]
    )
    (folder / "base").mkdir()
    (folder / "base/pipe-section.toml").write_text((PROJECT / "scenarios/base/pipe-section.toml").read_text())
    note("FOSM map of 15 by 15 sections, two threads", f"{betaline(folder, study, threads=2).seconds:.2f} s")
