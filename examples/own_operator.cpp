// The saddle point of log cosh(x - 1) + x y - y^2 / 2 on a box, from gradients with Gaussian noise.
#include <iostream>

#include "halpern/halpern.hpp"

int main() try {
  using namespace halpern;
  const auto G = [](const Vector<double>& z, Vector<double>& g) { g << std::tanh(z[0] - 1) + z[1], z[1] - z[0]; };
  const auto noisy_G = [&](const Vector<double>& z, Random& random, Vector<double>& g) {
    G(z, g);
    for (double& value : g) value += 0.5 * random.normal();
  };
  const CustomProblem<double> problem(G, /*L=*/2, prox::box(2, -2.0, 2.0));
  const CustomOracle<double> oracle(problem, noisy_G, {.B = 0, .sigma = 0.71, .Lambda = 2});

  const Result<double> result = solve(oracle, {.method = Method::storm, .limits = {.steps = 1'000'000}});
  const double bound = *result.guarantee->bound(result.steps);
  std::cout << "z = " << result.point.transpose() << ", residual " << *result.residual << ", rms bound " << bound
            << '\n';
  return *result.residual < 0.05 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
