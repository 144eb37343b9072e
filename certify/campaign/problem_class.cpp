#include "certify/campaign/problem_class.hpp"

#include "halpern/scalars/require.hpp"

namespace halpern::detail {

std::optional<Rational> common_L(const ProblemClass& problems) {
  if (problems.L || (problems.mu == 0 && problems.rho == 0)) return problems.L;
  return Rational(1);
}

void require_moderate(const char* name, const Rational& value, bool may_be_zero) {
  const Rational most = parse_rational("1e30");
  require((may_be_zero && value == 0) || (value <= most && value * most >= 1), name, BigFloat(value),
          may_be_zero ? "0, or from 1e-30 to 1e30" : "from 1e-30 to 1e30");
}

void validate(const ProblemClass& problems) {
  const Rational L = problems.L.value_or(1);
  require_moderate("L", L, false);
  require_moderate("mu", problems.mu, true);
  require_moderate("the size of rho", abs(problems.rho), true);
  require(problems.mu <= L, "mu", BigFloat(problems.mu), "at most L = " + brief(BigFloat(L)));
  require(problems.mu * problems.rho <= 1, "rho", BigFloat(problems.rho), "at most 1/mu, or no operator has both");
}

}  // namespace halpern::detail
