"""Draws phi-map.svg and growth.svg beside this file. It needs matplotlib, from the extra `bench`.

python docs/img/audit_figures.py
"""

from fractions import Fraction
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from growth import measure
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from phi_map import phi_witness

from reflam.claims.phi_decrease import outside_region_p
from reflam.problems.piecewise import HALF_SQUARE
from reflam.records import Parameters

GRID = [Fraction(k, 40) for k in range(1, 40)]
PANELS = [("standard", "1/2"), ("new", "1/10"), ("new", "1/2"), ("new", "9/10")]
KINDS = {
    "neither worst case refutes it": "#f2f2f2",
    "refuted by a failed iteration": "#56b4e9",
    "refuted by a climb of ties": "#e69f00",
}


def kind(linesearch, theta, delta, c):
    witness = phi_witness(linesearch, theta, delta, c)
    return 0 if witness is None else 1 if witness.f == HALF_SQUARE else 2


def outside(linesearch, theta, delta, c):
    p = Parameters(Fraction(1), Fraction(theta), delta, Fraction(c), linesearch)
    return outside_region_p(p) is not None


def draw_phi_map():
    figure, axes = plt.subplots(
        1, len(PANELS), figsize=(10, 3.2), sharey=True, layout="constrained"
    )
    fine = np.linspace(0.002, 0.998, 200)
    colours = ListedColormap(list(KINDS.values()))
    for axis, (linesearch, name) in zip(axes, PANELS, strict=True):
        delta = Fraction(name)
        found = [[kind(linesearch, theta, delta, c) for theta in GRID] for c in GRID]
        extent = [1 / 80, 79 / 80] * 2
        axis.imshow(
            found, colours, vmin=0, vmax=2, origin="lower", extent=extent, interpolation="none"
        )
        edge = [[outside(linesearch, theta, delta, c) for theta in fine] for c in fine]
        axis.contour(fine, fine, edge, levels=[0.5], colors="black", linewidths=1.2)
        axis.set(title=f"{linesearch} linesearch, δ = {name}", xlabel="θ", xlim=(0, 1), ylim=(0, 1))
        expected = [[outside(linesearch, theta, delta, c) for theta in GRID] for c in GRID]
        agree = (np.array(found, dtype=bool) == expected).sum()
        print(f"{linesearch}, delta = {name}: {agree} of {len(GRID) ** 2} points agree with P")
    axes[0].set_ylabel("c")
    handles = [Patch(color=colour, label=label) for label, colour in KINDS.items()]
    handles.append(Line2D([], [], color="black", label="edge of region P"))
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
    return figure


def draw_growth():
    sweeps = {
        "1/ε, with n = 1": {k: measure(1, Fraction(1, k)) for k in (2, 4, 8, 16, 32, 64)},
        "n, with ε = 1/4": {n: measure(n, Fraction(1, 4)) for n in (1, 2, 4, 8, 16, 32)},
    }
    styles = {"printed": "s--", "repaired": "^-.", "measured": "o-"}
    figure, axes = plt.subplots(2, 2, figsize=(8, 5.5), sharex="col", layout="constrained")
    for column, (label, costs) in enumerate(sweeps.items()):
        for row, counted in enumerate(("iterations", "evaluations")):
            axis = axes[row, column]
            for field, style in styles.items():
                counts = [getattr(pair[row], field) for pair in costs.values()]
                name = field if field == "measured" else f"{field} bound"
                axis.loglog(list(costs), counts, style, label=name)
            axis.set_xticks(list(costs), list(map(str, costs)))
            axis.minorticks_off()
            axis.set(ylabel=counted, xlabel=label if row else "")
    axes[0, 0].legend(frameon=False)
    return figure


if __name__ == "__main__":
    # So that the same figures give the same files.
    plt.rcParams.update({"svg.hashsalt": "reflam", "svg.fonttype": "none", "font.size": 9})
    for name, draw in (("phi-map", draw_phi_map), ("growth", draw_growth)):
        draw().savefig(Path(__file__).with_name(f"{name}.svg"), metadata={"Date": None})
