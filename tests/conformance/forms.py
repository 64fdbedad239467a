"""The ways that a log gets saved. Each turns rows into bytes."""

import io
import itertools
import json
from fractions import Fraction

import numpy as np


def names(rows):
    return [*(f"x{i}" for i in range(1, len(rows[0]))), "f"]


def table(rows, delimiter=",", cell=repr, header=None, end="\n"):
    lines = [delimiter.join(header)] if header else []
    return "".join(line + end for line in lines + [delimiter.join(map(cell, r)) for r in rows])


def plain(rows):
    return table(rows, header=names(rows))


def fortran(number):
    mantissa, _, exponent = f"{number:.16E}".partition("E")
    if not exponent:
        return {"NAN": "NaN", "INF": "+Infinity", "-INF": "-Infinity"}[mantissa]
    return mantissa + ("D" if len(exponent) < 4 else "") + exponent


def comma(number):
    return repr(number).replace(".", ",")


def fraction(number):
    return str(Fraction(number)) if np.isfinite(number) else repr(number)


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def counted(rows, start):
    return [[number, *row] for number, row in enumerate(rows, start)]


def decorated(rows):
    lines = plain(rows).splitlines()
    return "\n".join(["Résultats, run 3", "", *lines[:2], "# note", ",,", "% note", *lines[2:], ""])


def objects(rows):
    return "".join(json.dumps({"k": k, "f": r[-1], "x": r[:-1]}) + "\n" for k, r in enumerate(rows))


def records(rows):
    return np.array(list(map(tuple, rows)), [(name, "f8") for name in names(rows)])


def as_objects(rows):
    return [{"f": r[-1], "x": r[:-1]} for r in rows]


def numpy_2(number):
    return f"np.float64({number!r})"


def best_so_far(rows):
    return itertools.accumulate((row[-1] for row in rows), min)


def coco(rows, cell="{:+.16e}".format):
    header = (
        "% f evaluations | g evaluations | best noise-free fitness - Fopt (-2.5e+00) + sum g_i+ | "
        "measured fitness | best measured fitness or single-digit g-values | x1 | x2...\n"
    )
    return header + "".join(
        f"{k} 0 {best + 2.5:+.9e} {row[-1]:+.16e} {best:+.9e} {' '.join(map(cell, row[:-1]))}\n"
        for k, (row, best) in enumerate(zip(rows, best_so_far(rows), strict=True), 1)
    )


def pycma(rows, every=1):
    header = '% # columns="iter, evals, sigma, 0, fitness, xbest" seed=7, <python>{}</python>\n'
    lines = [[k, every * k, 0.9 ** (k // 5), 0, r[-1], *r[:-1]] for k, r in enumerate(rows, 1)]
    return header + table(lines, " ")


def optuna(rows):
    """Its variables are sorted by name, which here is against the order of the sweep."""
    variables = sorted(
        f"params_{name}" for name in ["width", "height", "depth"][: len(rows[0]) - 1]
    )
    times = ["2024-05-01 09:30:{:02}.25"] * 2 + ["0 days 00:00:00.0003{:02}"]
    return table(
        [
            [k, k, r[-1], *(time.format(k % 60) for time in times), *r[-2::-1], "COMPLETE"]
            for k, r in enumerate(rows)
        ],
        cell=str,
        header=[
            "",
            "number",
            "value",
            "datetime_start",
            "datetime_complete",
            "duration",
            *variables,
            "state",
        ],
    )


def dakota(rows):
    variables = ["w", "t", "len"][: len(rows[0]) - 1]
    header = ["%eval_id", "interface", *variables, "obj_fn", "nln_ineq_con_1"]
    lines = [[k, "NO_ID", *r, sum(map(abs, r[:-1])) - 3] for k, r in enumerate(rows, 1)]
    return table(lines, " ", "{:>14}".format, header)


def nomad(rows):
    lines = [
        f"{k}\t(   {'  '.join(map(repr, r[:-1]))}  )\t  {r[-1]} \n" for k, r in enumerate(rows, 1)
    ]
    ending = "A termination criterion is reached\n\nBlackbox evaluations:    40\n"
    return "BBE ( SOL ) OBJ\n" + "".join(lines) + ending


EXPORTS = {write.__name__: write for write in (coco, pycma, optuna, dakota, nomad)}
TEXTS = {
    "commas": plain,
    "no header": table,
    "tabs": lambda rows: table(rows, "\t", header=[name.upper() for name in names(rows)]),
    "blanks": lambda rows: table(rows, "   ", lambda v: f"{v:25.16e}"),
    "comma and blank": lambda rows: table(rows, ", ", end=",\r\n"),
    "old line ends": lambda rows: table(rows, end="\r"),
    "decimal commas": lambda rows: table(rows, ";", comma, names(rows), "\r\n"),
    "decimal commas between blanks": lambda rows: table(rows, " ", comma),
    "quoted": lambda rows: table(rows, ",", lambda v: f'"{comma(v)}"', names(rows)),
    "f first": lambda rows: table([r[::-1] for r in rows], header=["F(x)", *names(rows)[-2::-1]]),
    "index": lambda rows: table(counted(rows, 0), header=["", *names(rows)]),
    "counter": lambda rows: table(counted(rows, 1), " "),
    "row names": lambda rows: table(counted(rows, 1), " ", header=names(rows)),
    "commented header": lambda rows: (
        "# " + table(counted(rows, 1), " ", repr, ["nf", *names(rows)])
    ),
    "titles and comments": decorated,
    "fortran": lambda rows: table(rows, " ", fortran),
    "hexadecimal": lambda rows: table(rows, " ", float.hex),
    "fractions": lambda rows: table(rows, cell=fraction),
    "tuples": lambda rows: "".join(f"{tuple(r[:-1])} {r[-1]}\n" for r in rows),
    "labelled": lambda rows: "".join(f"at x = {r[:-1]} f = {r[-1]}\n" for r in rows),
    "points in one cell": lambda rows: "x,f\n" + "".join(f'"{r[:-1]}",{r[-1]}\n' for r in rows),
    "numpy 2": lambda rows: "".join(f"({', '.join(map(numpy_2, r))})\n" for r in rows),
    "footer": lambda rows: table(rows, " ") + "Stopped after 3 sweeps.\nx =\n1.5\n-----\n",
    "one json array": json.dumps,
    "a fenced array": lambda rows: f"```json\n{json.dumps(rows)}\n```\n",
    "one python list": lambda rows: repr([(r[:-1], r[-1]) for r in rows]),
    "one array of objects": lambda rows: json.dumps(as_objects(rows), indent=2),
    "json objects": objects,
    "json arrays": lambda rows: "".join(json.dumps([r[:-1], r[-1]]) + "\n" for r in rows),
}
EXACT = {
    **{name: lambda rows, write=write: write(rows).encode() for name, write in TEXTS.items()},
    **{
        encoding: lambda rows, encoding=encoding: decorated(rows).encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
    },
    "npy": lambda rows: npy(np.array(rows)),
    "npy by column": lambda rows: npy(np.asfortranarray(rows).astype(">f8")),
    "npy records": lambda rows: npy(records(rows)),
}
ROUNDED = {
    **{
        form: lambda rows, form=form: table(rows, " ", lambda v: form % v).encode()
        for form in ("%g", "%.9g", "%.8e", "%.15g", "%f", "%.10f")
    },
    "float32": lambda rows: npy(np.array(rows, dtype=np.float32)),
}
