/* LAM in C99, as `reflam conform` runs it. Replace `solve` with your own solver.
 *
 * Build: cc -O2 -o lam lam.c
 * Usage: ./lam [standard|new] [lam|modified]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int n, is_new, is_modified;
static double gam, theta, delta, c, *lower, *upper;

/* A step along one coordinate, the coordinate that it leads to, and f there. */
typedef struct {
    double alpha, z, value;
} Trial;

/* Ask reflam for f at x, with coordinate i set to z. Stop when the input ends. */
static double evaluate(const double *x, int i, double z) {
    printf("eval");
    for (int j = 0; j < n; j++) printf(" %.17g", j == i ? z : x[j]);
    printf("\n");
    fflush(stdout);
    double value;
    if (scanf("%lf", &value) != 1) exit(0);
    return value;
}

static double wall(int i, int d) { return d > 0 ? upper[i] : lower[i]; }

/* The step is cut at the bound. */
static Trial trial(const double *y, int i, int d, double alpha) {
    double z = y[i] + d * alpha;
    if (d * z > d * wall(i, d)) z = wall(i, d), alpha = d * (z - y[i]);
    return (Trial){alpha, z, evaluate(y, i, z)};
}

/* Returns the accepted trial, and sets its direction d. A failure has the step 0. */
static Trial linesearch(const double *y, double f_y, int i, double alpha_bar, int *d) {
    Trial last;
    for (int tried = 0;; tried++, *d = -*d) {
        if (tried == 2) return (Trial){0, y[i], f_y};
        if (y[i] == wall(i, *d)) continue;
        last = trial(y, i, *d, alpha_bar);
        if (last.value <= f_y - gam * last.alpha * last.alpha) break;
    }
    while (last.z != wall(i, *d)) {
        Trial next = trial(y, i, *d, last.alpha / delta);
        double length = is_new ? (1 / delta - 1) * last.alpha : next.alpha;
        double square = length * length;
        if (is_new && next.z == wall(i, *d))
            square = (1 - delta) / (1 + delta) * (next.alpha * next.alpha - last.alpha * last.alpha);
        if (!(next.value <= (is_new ? last.value : f_y) - gam * square)) break;
        last = next;
    }
    return last;
}

static void solve(double *x, double *steps) {
    int d[n];
    for (int i = 0; i < n; i++) d[i] = 1;
    double f_x = evaluate(x, 0, x[0]);
    for (;;) {
        double least = 0;
        Trial best = {0, x[0], f_x};
        int best_i = 0;
        for (int i = 0; i < n; i++)
            if (c * steps[i] > least) least = c * steps[i];
        for (int i = 0; i < n; i++) {
            double alpha_bar = steps[i] > least ? steps[i] : least;
            Trial end = linesearch(x, f_x, i, alpha_bar, &d[i]);
            steps[i] = end.alpha > theta * alpha_bar ? end.alpha : theta * alpha_bar;
            if (!is_modified) x[i] = end.z, f_x = end.value;
            else if (end.value < best.value) best = end, best_i = i;
        }
        if (is_modified) x[best_i] = best.z, f_x = best.value;
    }
}

/* The next number on the first line, or `missing` at its end. */
static double next_number(char **rest, double missing) {
    char *start = *rest;
    double number = strtod(start, rest);
    return *rest == start ? missing : number;
}

int main(int argc, char **argv) {
    for (int j = 1; j < argc; j++) {
        is_new |= !strcmp(argv[j], "new");
        is_modified |= !strcmp(argv[j], "modified");
    }
    /* n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n
     * and with --boxes also lower_1 ... lower_n upper_1 ... upper_n */
    char line[10000], *rest = line;
    if (!fgets(line, sizeof line, stdin)) return 0;
    n = (int)next_number(&rest, 0);
    gam = next_number(&rest, 0), theta = next_number(&rest, 0);
    delta = next_number(&rest, 0), c = next_number(&rest, 0);
    next_number(&rest, 0); /* max_evals: the input ends there */
    double x[n], steps[n], bounds[2 * n];
    for (int i = 0; i < n; i++) x[i] = next_number(&rest, 0);
    for (int i = 0; i < n; i++) steps[i] = next_number(&rest, 0);
    for (int i = 0; i < 2 * n; i++) bounds[i] = next_number(&rest, i < n ? -HUGE_VAL : HUGE_VAL);
    lower = bounds, upper = bounds + n;
    solve(x, steps);
}
