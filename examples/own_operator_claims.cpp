// Runs the paper's claims on an operator and an oracle of your own, and shows a wrong constant being caught.

#include <iostream>

#include "halpern/certify.hpp"

using namespace halpern;

// Written for any T, so that an apparent violation in double can be replayed in MPFR.
template <Scalar T>
Subject<T> make_subject() {
  // The field of f(x, y) = xy + ln cosh x − y/2, with L ≤ 2.
  const auto G = [](const Vector<T>& z, Vector<T>& value) {
    using std::tanh;
    value[0] = z[1] + tanh(z[0]);
    value[1] = 0.5 - z[0];
  };
  const auto problem = std::make_shared<CustomProblem<T>>(G, 2, prox::box<T>(2, -1, 1));

  const auto noisy = [G](const Vector<T>& z, Random& random, Vector<T>& estimate) {
    G(z, estimate);
    estimate[0] += random.uniform(-1, 1);
  };
  // The noise has variance 1/3, and is the same at every z.
  return {problem, std::make_shared<CustomOracle<T>>(*problem, noisy, NoiseBounds<T>{.sigma = 0.58, .Lambda = 2})};
}

int main() {
  const SubjectSource source{make_subject<double>, make_subject<BigFloat>};

  const ProblemReport report = certify_problem(source);
  for (const ClaimResult& claim : report.claims) {
    std::cout << claim.name << ": " << name_of(claim.verdict) << ", tightest " << claim.tightest.value_or(0) << '\n';
  }

  // The true L is the golden ratio.
  const ClaimResult hopeful = certify_problem(source, {.claims = {"lipschitz"}}, {.L = Rational(3, 2)}).claims.front();
  if (!hopeful.witness) return 1;
  std::cout << "\nL = 1.5 fails between " << hopeful.witness->details.at("x") << " and "
            << hopeful.witness->details.at("y") << '\n';
  return overall_verdict(report.claims) == Verdict::holds ? 0 : 1;
}
