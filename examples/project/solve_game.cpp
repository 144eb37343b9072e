// The value of a 2 x 2 game, which is 1/7, to thirty digits.
#include <halpern/halpern.hpp>
#include <iostream>

int main() try {
  using namespace halpern;
  const Matrix<double> payoff{{3, -1}, {-2, 1}};
  const Result<double> quick = solve(MatrixGame<double>(payoff));

  const Precision bits(256);
  const Result<BigFloat> precise =
      solve(MatrixGame<BigFloat>(payoff.cast<BigFloat>()), {.limits = {.tolerance = parse_rational("1e-40")}});

  std::cout << to_string(*quick.objective, 4) << '\n' << to_string(*precise.objective, 30) << '\n';
  return quick.status == Status::converged && abs(7 * *precise.objective - 1) < 1e-35 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
