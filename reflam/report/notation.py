"""The symbols of the statements. A lesson is shown with those that it uses."""

import functools
import re

# A pattern in the LaTeX, and what the symbol means.
_SYMBOLS = {
    r"(?<![A-Za-z\\])n(?![a-z])": r"$n$ is the number of variables",
    r"x_[{k0]|_k|_\{k": r"$x_k$ is the point at which iteration $k$ starts, from $k = 0$",
    r"(?<![A-Za-z])K": r"$K$ is the number of iterations so far",
    r"\\gamma|\\theta|\\delta|(?<![A-Za-z\\])c(?![a-z_])": (
        r"$\gamma$ sets the decrease that a trial needs, $\theta$ shrinks a step, $\delta$ "
        r"stretches it, and $c$ keeps it near the largest"
    ),
    r"e\^i|(?<![A-Za-z\\])d(?![a-z])": r"$d = \pm e^i$ is a direction along coordinate $i$",
    r"\by\b": r"$y$, or $y^i$, is where the linesearch along coordinate $i$ starts",
    r"\\tilde\\alpha": r"$\tilde\alpha_k^i$ is the step stored for coordinate $i$",
    r"\\bar\\alpha": r"$\bar\alpha$ is the first step that a linesearch tries",
    r"(?<!bar)(?<!tilde)\\alpha": r"$\alpha$ is a step. A linesearch returns the last that passed",
    r"M_|M\^|\$M\$": r"$M_k = \max_i \tilde\alpha_k^i$ is the largest step of iteration $k$",
    r"\\nabla|\\partial": r"$\nabla f$ is the gradient, and $\partial_i f$ its entry $i$",
    r"\\varepsilon": r"$\varepsilon$ is the length of gradient that counts as small enough",
    r"f_\{\\min": r"$f_{\min}$ is a lower bound on $f$",
    r"D_k": r"$D_k = f(x_k) - f(x_{k+1})$ is what iteration $k$ gains",
    r"(?<![A-Za-z\\])L(?![A-Z])": r"$L$, a Lipschitz constant, limits how fast $\nabla f$ changes",
    r"\\Delta": r"$\Delta = f(x_0) - f_{\min}$ is the most that $f$ can fall",
    r"\\rho": r"$\rho = 1$ (standard linesearch), or $(1-\delta)/(1+\delta)$ (new)",
    r"\\Phi": r"$\Phi_k = f(x_k) + c^2\gamma M_k^2/2$",
    r"\\Psi": r"$\Psi_k = f(x_k) + \gamma\rho\theta^2 M_k^2$",
    r"\\tilde c": r"$\tilde c = \gamma\min\{c^2, 1 - c^2/2\}$",
    r"c_1": r"$c_1 = (\gamma + L(\sqrt{n}+1))/\min\{\theta,\delta\}$",
    r"\\kappa(?!_)": r"$\kappa = \max\{\kappa_f, \kappa_s\}$",
    r"\\kappa_f": r"$\kappa_f = (\gamma + L/2)/\theta$",
    r"\\kappa_s": (
        r"$\kappa_s = (\gamma + L/2)/\delta$ for the standard linesearch, "
        r"and $(\gamma(1-\delta) + L(1+\delta)/2)/\delta$ for the new one"
    ),
    r"C(?![a-z])": (
        r"$C = \kappa + L\min\{\sqrt{(n-1)/2}, \lceil\log_2 n\rceil\}$ for LAM, "
        r"and $\kappa$ for modified LAM"
    ),
    r"E(?![a-z])": r"$E = (\theta^2M_0^2 + \Delta/(\gamma\rho))/(1-\theta^2)$",
    r"A[$/]": r"$A = \max\{M_0, \sqrt{\Delta/(\gamma\rho)}\}$",
    r"region P": (
        r"region P is $\theta^2 \le \max\{1/3, c^2/2\}$, with $c^2 \le 2\rho/3$ "
        r"for the new linesearch"
    ),
    r"\\jmath": r"$\bar\jmath$ is the last $k$ before the gradient first reaches $\varepsilon$",
    r"Nf": r"$Nf$ counts trials to the end of iteration $\bar\jmath$, and $Nf^s$ accepted ones",
    r"h\}": r"$h$ is the number of expansions in a linesearch",
    r"\\varphi": r"$\varphi^*$ is the largest value of $(a+1)\delta^{2a}$ over the reals",
}


@functools.cache
def used_in(prose: str) -> list[str]:
    """The meanings of the symbols in the text, and of the symbols in those."""
    found: list[str] = []
    while True:
        known = " ".join([prose, *found])
        wider = [meaning for pattern, meaning in _SYMBOLS.items() if re.search(pattern, known)]
        if wider == found:
            return found
        found = wider
