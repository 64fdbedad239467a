"""LAM in Python, as `reflam conform` runs it. Replace `solve` with your own solver.

Usage: python lam.py [standard|new] [lam|modified]
"""

import math
import sys


def evaluate(x: list[float]) -> float:
    """Ask reflam for f(x). x may be a numpy array. Stop when the input ends."""
    x = [float(t) for t in x]
    print("eval", *map(repr, x), flush=True)
    answer = sys.stdin.readline()
    if not answer:
        sys.exit(0)
    return float(answer)


def solve(
    x: list[float],
    steps: list[float],
    gamma: float,
    theta: float,
    delta: float,
    c: float,
    lower: list[float],
    upper: list[float],
) -> None:
    new, modified = "new" in sys.argv, "modified" in sys.argv

    def wall(i: int, d: int) -> float:
        return upper[i] if d > 0 else lower[i]

    def trial(i: int, d: int, alpha: float) -> tuple[float, float, float]:
        """The step, as cut at the bound, the coordinate that it leads to, and f there."""
        z = x[i] + d * alpha
        if d * z > d * wall(i, d):
            alpha, z = d * (wall(i, d) - x[i]), wall(i, d)
        return alpha, z, evaluate([*x[:i], z, *x[i + 1 :]])

    def linesearch(i: int, f_y: float, alpha_bar: float, d: int) -> tuple[float, float, float, int]:
        """The accepted trial and its direction. A failure has the step 0."""
        for _ in range(2):
            if x[i] != wall(i, d):
                alpha, z, value = trial(i, d, alpha_bar)
                if value <= f_y - gamma * alpha**2:
                    break
            d = -d
        else:
            return 0.0, x[i], f_y, d
        while z != wall(i, d):
            longer, far, further = trial(i, d, alpha / delta)
            if not new:
                reference, square = f_y, longer**2
            elif far != wall(i, d):
                reference, square = value, ((1 / delta - 1) * alpha) ** 2
            else:
                reference, square = value, (1 - delta) / (1 + delta) * (longer**2 - alpha**2)
            if not further <= reference - gamma * square:
                break
            alpha, z, value = longer, far, further
        return alpha, z, value, d

    f_x, directions = evaluate(x), [1] * len(x)
    while True:
        floor, ends = c * max(steps), []
        for i in range(len(x)):
            alpha_bar = max(steps[i], floor)
            alpha, z, value, directions[i] = linesearch(i, f_x, alpha_bar, directions[i])
            steps[i] = max(alpha, theta * alpha_bar)
            ends.append((value, i, z))
            if not modified:
                f_x, _, x[i] = ends[-1]
        if modified:
            f_x, best, coordinate = min(ends)
            x[best] = coordinate


if __name__ == "__main__":
    # n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n
    # and with --boxes also lower_1 ... lower_n upper_1 ... upper_n
    numbers = [float(word) for word in sys.stdin.readline().split()]
    n = int(numbers[0])
    x0, alpha0, lower, upper = (numbers[6 + j * n : 6 + (j + 1) * n] for j in range(4))
    gamma, theta, delta, c = numbers[1:5]
    solve(x0, alpha0, gamma, theta, delta, c, lower or [-math.inf] * n, upper or [math.inf] * n)
