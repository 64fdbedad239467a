"""LAM in Python, as `reflam conform` runs it. Replace `solve` with your own solver.

Usage: python lam.py [standard|new] [lam|modified]
"""

import sys


def evaluate(x: list[float]) -> float:
    """Ask reflam for f(x). x may be a numpy array. Stop when the input ends."""
    print("eval", *map(float, x), flush=True)
    answer = sys.stdin.readline()
    if not answer:
        sys.exit(0)
    return float(answer)


def solve(
    x: list[float], steps: list[float], gamma: float, theta: float, delta: float, c: float
) -> None:
    new, modified = "new" in sys.argv, "modified" in sys.argv

    def along(i: int, move: float) -> float:
        return evaluate([*x[:i], x[i] + move, *x[i + 1 :]])

    def linesearch(i: int, f_y: float, alpha: float, d: int) -> tuple[float, int, float]:
        value = along(i, d * alpha)
        if not value <= f_y - gamma * alpha**2:
            value = along(i, -d * alpha)
            if not value <= f_y - gamma * alpha**2:
                return 0.0, d, f_y
            d = -d
        while True:
            longer = alpha / delta
            further = along(i, d * longer)
            reference, length = (value, (1 / delta - 1) * alpha) if new else (f_y, longer)
            if not further <= reference - gamma * length**2:
                return alpha, d, value
            alpha, value = longer, further

    f_x, directions = evaluate(x), [1] * len(x)
    while True:
        floor, ends = c * max(steps), []
        for i in range(len(x)):
            alpha_bar = max(steps[i], floor)
            alpha, directions[i], value = linesearch(i, f_x, alpha_bar, directions[i])
            steps[i] = alpha if alpha else theta * alpha_bar
            ends.append((value, i, x[i] + directions[i] * alpha))
            if not modified:
                f_x, _, x[i] = ends[-1]
        if modified:
            f_x, best, coordinate = min(ends)
            x[best] = coordinate


if __name__ == "__main__":
    # n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n
    numbers = [float(word) for word in sys.stdin.readline().split()]
    n = int(numbers[0])
    solve(numbers[6 : 6 + n], numbers[6 + n :], *numbers[1:5])
