/* LAM in C99, as `reflam conform` runs it. Replace `solve` with your own solver.
 *
 * Build: cc -O2 -o lam lam.c
 * Usage: ./lam [standard|new] [lam|modified]
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int n, is_new, is_modified;
static double gam, theta, delta, c;

/* Stops when the input ends. */
static double next_number(void) {
    double number;
    if (scanf("%lf", &number) != 1) exit(0);
    return number;
}

/* Ask reflam for f at x, with coordinate i moved. */
static double evaluate(const double *x, int i, double move) {
    printf("eval");
    for (int j = 0; j < n; j++) printf(" %.17g", j == i ? x[j] + move : x[j]);
    printf("\n");
    fflush(stdout);
    return next_number();
}

/* Returns the step, or 0. On a success it sets the direction d and the value. */
static double linesearch(const double *y, int i, double alpha, int *d, double *value) {
    double f_y = *value, trial = evaluate(y, i, *d * alpha);
    if (!(trial <= f_y - gam * alpha * alpha)) {
        trial = evaluate(y, i, -*d * alpha);
        if (!(trial <= f_y - gam * alpha * alpha)) return 0;
        *d = -*d;
    }
    for (;;) {
        double longer = alpha / delta, length = is_new ? (1 / delta - 1) * alpha : longer;
        *value = trial;
        trial = evaluate(y, i, *d * longer);
        if (!(trial <= (is_new ? *value : f_y) - gam * length * length)) return alpha;
        alpha = longer;
    }
}

static void solve(double *x, double *steps) {
    int d[n];
    for (int i = 0; i < n; i++) d[i] = 1;
    double f_x = evaluate(x, 0, 0);
    for (;;) {
        double least = 0, best_value = f_x, best_move = 0;
        int best = 0;
        for (int i = 0; i < n; i++)
            if (c * steps[i] > least) least = c * steps[i];
        for (int i = 0; i < n; i++) {
            double alpha_bar = steps[i] > least ? steps[i] : least, value = f_x;
            double alpha = linesearch(x, i, alpha_bar, &d[i], &value);
            steps[i] = alpha > 0 ? alpha : theta * alpha_bar;
            if (!is_modified) {
                x[i] += d[i] * alpha;
                f_x = value;
            } else if (value < best_value) {
                best = i, best_value = value, best_move = d[i] * alpha;
            }
        }
        if (is_modified) x[best] += best_move, f_x = best_value;
    }
}

int main(int argc, char **argv) {
    for (int j = 1; j < argc; j++) {
        is_new |= !strcmp(argv[j], "new");
        is_modified |= !strcmp(argv[j], "modified");
    }
    /* n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n */
    n = (int)next_number();
    gam = next_number(), theta = next_number(), delta = next_number(), c = next_number();
    next_number(); /* max_evals: the input ends there */
    double x[n], steps[n];
    for (int i = 0; i < n; i++) x[i] = next_number();
    for (int i = 0; i < n; i++) steps[i] = next_number();
    solve(x, steps);
}
