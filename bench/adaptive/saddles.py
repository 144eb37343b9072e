"""Min-max problems, constrained ones and games."""

from typing import Any

import numpy as np
from case import BATCH, Array, Block, Case, Rng, adult, distance_to, pick, table
from scipy.optimize import brentq, linprog, minimize, nnls
from scipy.special import expit


def _join(*parts: Array) -> Array:
    return np.concatenate(parts, -1)


def _total(values: Array) -> Array:
    return values.sum(-1, keepdims=True)


def _logistic(margin: Array) -> Array:
    return np.logaddexp(0, -margin)


def _newton(groups: Any, weights: Any, mu: float, w: Array) -> tuple[Array, float]:
    """Minimises a weighted sum of mean logistic losses, plus mu |w|^2 / 2."""

    def value(w: Array) -> Any:
        return sum(a * _logistic(S @ w).mean() for S, a in zip(groups, weights, strict=True)) + mu * w @ w / 2

    for _ in range(60):
        gradient, hessian = mu * w, mu * np.eye(len(w))
        for S, a in zip(groups, weights, strict=True):
            s = expit(-S @ w)
            gradient = gradient - a * s @ S / len(S)
            hessian = hessian + a * (S.T * (s * (1 - s))) @ S / len(S)
        step, before = np.linalg.solve(hessian, gradient), value(w)
        if gradient @ step < 1e-15:
            break
        while value(w - step) > before + 1e-15:
            step /= 2
        w = w - step
    return w, value(w)


def worst_group(standardize: bool, mu: float = 1e-4) -> Case:
    """The worst logistic loss of four groups of red wines."""
    X, quality = table("wine", standardize)
    y, strong = np.where(quality >= 6, 1.0, -1.0), X[:, 10] > np.median(X[:, 10])
    S = y[:, None] * X
    groups = [S[(strong == a) & (y == b)] for a in (0, 1) for b in (-1, 1)]
    rows, d, each = np.vstack(groups), S.shape[1], BATCH // 4
    counts = np.array([len(group) for group in groups])
    sizes, firsts = counts.repeat(each), (counts.cumsum() - counts).repeat(each)
    means = np.eye(4).repeat(each, 0) / each

    def oracle(z: Array, rng: Rng) -> Array:
        batch, w = rows[firsts + pick(rng, sizes)], z[..., :d]
        margin = w @ batch.T
        return _join(mu * w - (z[..., d:] @ means.T * expit(-margin)) @ batch, -_logistic(margin) @ means)

    def losses(w: Array) -> Array:
        return np.array([_logistic(group @ w).mean() for group in groups])

    def dual(p: Array) -> tuple[float, Array]:
        w, value = _newton(groups, p, mu, np.zeros(d))
        return -value, -losses(w)

    p, sums_to_one = np.full(4, 0.25), {"type": "eq", "fun": lambda p: p.sum() - 1}
    best = -minimize(dual, p, jac=True, bounds=[(0, 1)] * 4, constraints=sums_to_one, method="SLSQP", tol=1e-13).fun

    def error(z: Array) -> Any:
        return (losses(z[:d]).max() + mu * z[:d] @ z[:d] / 2) / best - 1

    return Case(oracle, [Block("free", d), Block("simplex", 4)], np.r_[np.zeros(d), p], error, d)


def neyman_pearson(mu: float = 1e-3, cap: float = 0.2) -> Case:
    """The logistic loss of one class, with a cap on that of the other. The error has an exact penalty."""
    X, y = adult()
    rows, d, half, plus = np.vstack([X[y > 0], -X[y < 0]]), X.shape[1], BATCH // 2, int((y > 0).sum())
    classes = rows[:plus], rows[plus:]
    sizes, firsts = np.repeat([plus, len(rows) - plus], half), np.repeat([0, plus], half)

    def oracle(z: Array, rng: Rng) -> Array:
        batch, w = rows[firsts + pick(rng, sizes)], z[..., :d]
        margin = w @ batch.T
        slope = expit(-margin) / half
        slope[..., half:] *= z[..., d:]
        return _join(mu * w - slope @ batch, cap - _total(_logistic(margin[..., half:])) / half)

    def objective(w: Array) -> Any:
        return _logistic(classes[0] @ w).mean() + mu * w @ w / 2

    def excess(w: Array) -> Any:
        return _logistic(classes[1] @ w).mean() - cap

    solution = np.zeros(d)

    def excess_at(multiplier: float) -> Any:
        solution[:] = _newton(classes, [1, multiplier], mu, solution)[0]
        return excess(solution)

    multiplier = brentq(excess_at, 1, 10, xtol=1e-7)
    best = objective(solution) + multiplier * excess(solution)

    def error(z: Array) -> Any:
        return (objective(z[:d]) + 2 * multiplier * max(excess(z[:d]), 0)) / best - 1

    return Case(oracle, [Block("free", d), Block("nonnegative", 1)], np.zeros(d + 1), error, d)


def auc(mu: float = 1e-3) -> Case:
    """The saddle form of the squared AUC loss (Ying, Wen and Lyu, 2016)."""
    X, y = adult()
    d, p = X.shape[1], (y > 0).mean()
    k, plus, minus = p * (1 - p), (y > 0) * (1 - p) * 2 / BATCH, (y < 0) * p * 2 / BATCH
    shift = X[y > 0].mean(0) - X[y < 0].mean(0)
    Q = np.cov(X[y > 0].T, bias=True) + np.cov(X[y < 0].T, bias=True) + np.outer(shift, shift)

    def oracle(z: Array, rng: Rng) -> Array:
        i, w, alpha = pick(rng, len(X)), z[..., :d], z[..., d + 2 :]
        batch, P, N = X[i], plus[i], minus[i]
        score = w @ batch.T
        u, v = P * (score - z[..., d : d + 1]), N * (score - z[..., d + 1 : d + 2])
        on_w = (u + v + (1 + alpha) * (N - P)) @ batch + mu * w
        return _join(on_w, -_total(u), -_total(v), 2 * k * alpha - _total((N - P) * score))

    def value(w: Array) -> Any:
        return k * (1 - 2 * shift @ w + w @ Q @ w) + mu * w @ w / 2

    best = value(np.linalg.solve(2 * k * Q + mu * np.eye(d), 2 * k * shift))
    blocks = [Block("free", d), Block("free", 2), Block("free", 1)]
    return Case(oracle, blocks, np.zeros(d + 3), lambda z: value(z[:d]) / best - 1, d + 2)


def gtd2(states: int = 400, d: int = 20, discount: float = 0.95) -> Case:
    """Policy evaluation from 20,000 transitions on a ring. The error is that of the value function."""
    rng = np.random.default_rng(0)
    moves = rng.integers(-10, 11, (states, 5))
    path = [0]
    for choice in rng.integers(5, size=20000):
        path.append((path[-1] + moves[path[-1], choice]) % states)
    x = np.arange(states) / states
    basis = np.exp(-((((x[:, None] - np.arange(d) / d + 0.5) % 1 - 0.5) * d) ** 2))
    F, reward = basis[path[:-1]], (np.sin(2 * np.pi * x) + rng.random(states))[path[:-1]]
    D, M = F - discount * basis[path[1:]], F.T @ F
    solution = np.linalg.solve(F.T @ D, F.T @ reward)

    def oracle(z: Array, rng: Rng) -> Array:
        i = pick(rng, len(F))
        f, df = F[i], D[i]
        u = z[..., d:] @ f.T
        return _join(-u @ df, (u + z[..., :d] @ df.T - reward[i]) @ f) / BATCH

    def error(z: Array) -> Any:
        return np.sqrt((z[:d] - solution) @ M @ (z[:d] - solution) / (solution @ M @ solution))

    return Case(oracle, [Block("free", d), Block("free", d)], np.zeros(2 * d), error, d)


def cvar(scenarios: int = 1000, d: int = 30, tail: float = 0.05) -> Case:
    """The portfolio whose worst 5% of returns are best, with the threshold as a variable."""
    rng = np.random.default_rng(0)
    R = 0.0005 + 0.001 * rng.random(d) + 0.005 * rng.standard_t(4, (scenarios, 3)) @ rng.random((3, d))
    R += 0.01 * rng.standard_t(4, (scenarios, d))
    bounds = [(0, 1 / (tail * scenarios))] * scenarios + [(None, None)]
    ones = np.r_[np.ones(scenarios), 0]
    best = -linprog(ones - 1, np.c_[R.T, np.ones(d)], np.zeros(d), ones[None], [1], bounds).fun

    def oracle(z: Array, rng: Rng) -> Array:
        batch = R[pick(rng, scenarios)]
        weight = (z[..., :d] @ batch.T < -z[..., d:]) / (tail * BATCH)
        return _join(-weight @ batch, 1 - _total(weight))

    def error(z: Array) -> Any:
        return np.sort(-R @ z[:d])[-round(tail * scenarios) :].mean() / best - 1

    return Case(oracle, [Block("simplex", d), Block("free", 1)], np.r_[np.full(d, 1 / d), 0], error, d)


def cournot(firms: int, markets: int) -> Case:
    """Firms with capacities sell in markets with caps and noisy prices. The limits have multipliers."""
    rng, n = np.random.default_rng(0), firms * markets
    M = np.kron(np.eye(firms) + 1, np.diag(rng.uniform(0.01, 1, markets)))
    cost = rng.uniform(10, 40, (firms, 1)) + rng.uniform(0, 10, (firms, markets))
    q = (cost - rng.uniform(80, 120, markets)).ravel()
    C = np.vstack([np.kron(np.ones(firms), np.eye(markets)), np.kron(np.eye(firms), np.ones(markets))])
    limits = np.r_[rng.uniform(50, 300, markets), rng.uniform(50, 200, firms)]
    K, offset = np.block([[M, C.T], [-C, np.zeros((len(C), len(C)))]]), np.r_[q, limits]
    shocks = 10 * np.c_[np.tile(np.eye(markets), firms), np.zeros((markets, len(C)))]

    # With M = L L', the equilibrium is a least-distance problem in u = L'(x - free), which nnls solves exactly.
    free, back = np.linalg.solve(M, -q), np.linalg.inv(np.linalg.cholesky(M).T)
    A, b = np.vstack([np.eye(n), -C]), np.r_[np.zeros(n), -limits]
    E, f = np.vstack([(A @ back).T, (b - A @ free) / 100]), np.r_[np.zeros(n), 1]
    r = E @ nnls(E, f, maxiter=10000)[0] - f
    solution = free - 100 * back @ r[:n] / r[n]

    def oracle(z: Array, rng: Rng) -> Array:
        return z @ K.T + (offset + rng.standard_normal(markets) @ shocks)

    blocks = [Block("nonnegative", n), Block("nonnegative", len(C))]
    return Case(oracle, blocks, np.zeros(len(K)), distance_to(solution), n)


def rotation(noise: str, d: int = 10) -> Case:
    """min max x'Ay plus linear terms. A has singular values from 0.3 to 1. The noise is "added", "in A" or "none"."""
    rng = np.random.default_rng(0)
    U, V = (np.linalg.qr(rng.standard_normal((d, d)))[0] for _ in range(2))
    A, solution = U * np.linspace(0.3, 1, d) @ V, rng.standard_normal(2 * d)
    K = np.block([[0 * A, A], [-A.T, 0 * A]])

    def oracle(z: Array, rng: Rng) -> Array:
        mean = (z - solution) @ K.T
        if noise != "in A":
            return mean + (noise == "added") * rng.standard_normal(2 * d)
        shock = rng.standard_normal((d, d)) / np.sqrt(d)
        return mean + _join(z[..., d:] @ shock.T, -z[..., :d] @ shock)

    return Case(oracle, [Block("free", d), Block("free", d)], np.zeros(2 * d), distance_to(solution), d)


def matrix_game(d: int = 30) -> Case:
    """A sample is one column and one row, drawn uniformly. The error is the duality gap."""
    A = np.random.default_rng(0).uniform(-1, 1, (d, d))

    def oracle(z: Array, rng: Rng) -> Array:
        i, j = pick(rng, d, 2)
        return _join(d * z[..., d + j, None] * A[:, j], -d * z[..., i, None] * A[i])

    def error(z: Array) -> Any:
        return (z[:d] @ A).max() - (A @ z[d:]).min()

    return Case(oracle, [Block("simplex", d), Block("simplex", d)], np.full(2 * d, 1 / d), error, d)
