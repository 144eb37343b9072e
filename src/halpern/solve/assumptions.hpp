#pragma once

#include "halpern/solve/result.hpp"

/// What a guarantee rests on, and the checks of it that a finished run can afford. They can refute, and never confirm.
namespace halpern::detail {

/// The hypotheses of the method's theorem: Assumption 1.1, and for a method that samples 1.2 and 3.1.
std::vector<Guarantee::Assumption> assumptions_of(Method method);

/// How a residual contradicts the bound on its root mean square, or nothing if it does not.
std::string excess_over_bound(double residual, double bound, bool is_random);

/// The warning for a guarantee that has a contradiction.
std::string contradiction_note(const Guarantee& guarantee);

/// Which assumption the operator breaks between the start, the result's point and a step from there; else nothing.
template <Scalar T>
std::string broken_assumption(const Problem<T>& problem, const Result<T>& result) {
  struct Evaluated {
    Vector<T> z;
    Vector<T> g;
  };
  const T& L = result.constants.L;
  const bool monotone = std::ranges::count(result.guarantee->assumptions, "monotone", &Guarantee::Assumption::name) > 0;
  const Evaluated start{problem.start(), problem(problem.start())};
  const Evaluated end{result.point, problem(result.point)};
  const T rho = 1 / (2 * L);  // a whole step may land on a solution, where nothing is left to see
  Vector<T> stepped = end.z - rho * end.g;
  problem.regularizer().prox(rho, view(stepped));
  if (!all_finite(stepped)) return "";
  const Evaluated next{stepped, problem(stepped)};

  // The user's function may work in single precision.
  const T share = std::max<T>(T(1) / 100'000, T(4 * problem.size()) * epsilon<T>());
  const auto blur = [&](const Evaluated& at) { return T(share * (norm(at.g) + L * norm(at.z))); };
  for (const Evaluated* other : {&start, &next}) {
    const Vector<T> move = end.z - other->z;
    const Vector<T> change = end.g - other->g;
    const T length = norm(move);
    const T allowed = blur(end) + blur(*other);
    if (!(length > 0)) continue;
    if (monotone && change.dot(Vector<T>(move / length)) < -allowed) {
      return "the operator is not monotone: <G(u) - G(v), u - v> is " + to_string(T(change.dot(move)), 3) +
             " at two of the run's points";
    }
    if (norm(change) > L * length + allowed) {
      return "L is too small: |G(u) - G(v)| is " + to_string(T(norm(change) / length), 6) +
             " times |u - v| at two of the run's points";
    }
  }

  // This v is in (G + ∂r)(next), so every solution has ⟨v, next − z*⟩ ≥ 0, and ‖v‖ D ≥ ⟨v, z₀ − next⟩.
  const Vector<T> v = next.g - end.g + (end.z - next.z) / rho;
  const Vector<T> back = start.z - next.z;
  const T allowed = blur(end) + blur(next);
  const T least_distance = (v.dot(back) - allowed * norm(back)) / (norm(v) + allowed);
  if (!monotone || !result.distance || !isfinite(least_distance) || least_distance <= *result.distance) return "";
  return "D is too small: no solution is within " + to_string(least_distance, 3, Rounding::down) + " of the start";
}

/// Warns if a finished run contradicts its guarantee. `residual` is the run's, or the root mean square of its replicas.
template <Scalar T>
void note_contradiction(const Problem<T>& problem, const std::optional<T>& residual, Result<T>& result) {
  if (!result.guarantee || result.steps < 1) return;
  std::string& found = result.guarantee->contradiction;
  found = broken_assumption(problem, result);
  if (const std::optional<double> bound = result.guarantee->bound(result.steps); bound && residual) {
    const auto& [L, B, sigma, Lambda] = result.constants;
    const T rounding = T(16) * epsilon<T>() * (L * norm(result.point) + *residual);
    const std::string excess = excess_over_bound(to_double(T(*residual - rounding)), *bound, B > 0 || sigma > 0);
    found += (found.empty() || excess.empty() ? "" : "; ") + excess;
  }
  if (!found.empty()) result.notes.push_back(contradiction_note(*result.guarantee));
}

}  // namespace halpern::detail
