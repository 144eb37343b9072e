#include "claims/hypotheses.hpp"

namespace halpern::detail::claims {
namespace {

template <Scalar T>
bool meets(Hypothesis hypothesis, const Setting<T>& s, const T& regret_H) {
  const auto& [a, c, H, power] = s.schedule;
  const auto H_reaches = [&](const Approx<T>& least) { return s.H.high() >= least.low(); };
  switch (hypothesis) {
    case Hypothesis::reference:
      return a >= 2 && power == 0.75 && H_reaches(s.L);
    case Hypothesis::single_call:
      return a >= 2 && power == 0.75 && H_reaches(sqrt(square(s.L) + 2 * square(s.B)));
    case Hypothesis::regret:
      return a == 2 && H >= regret_H && meets(Hypothesis::single_call, s, regret_H);
    case Hypothesis::storm:
      return a == 1 && c == 1 && power == 0.5 && H_reaches(max(2 * s.L, 4 * sqrt(s.Gamma())));
    case Hypothesis::family:
      return power >= 0.5 && power < 1 && c >= 0.5 && c <= a + 1;
    case Hypothesis::none:
      break;
  }
  return true;
}

}  // namespace

std::string_view describe(Hypothesis hypothesis) {
  switch (hypothesis) {
    case Hypothesis::reference:
      return "a >= 2, power = 3/4 and H >= L";
    case Hypothesis::single_call:
      return "a >= 2, power = 3/4 and H^2 >= L^2 + 2 B^2";
    case Hypothesis::regret:
      return "a = 2, power = 3/4, H^2 >= L^2 + 2 B^2 and H >= max(U, sigma) / diameter";
    case Hypothesis::storm:
      return "a = c = 1, power = 1/2 and H >= max(2 L, 4 sqrt(1024 Lambda^2 + 4 + 16 B^2))";
    case Hypothesis::family:
      return "1/2 <= power < 1 and 1/2 <= c <= a + 1";
    case Hypothesis::none:
      break;
  }
  return "nothing";
}

template <Scalar T>
ClaimSet covered_claims(const Setting<T>& s, const T& regret_H) {
  ClaimSet covered;
  for (const Entry& entry : catalogue()) covered[index_of(entry.claim)] = meets(entry.hypothesis, s, regret_H);
  return covered;
}

template ClaimSet covered_claims(const Setting<double>&, const double&);
template ClaimSet covered_claims(const Setting<BigFloat>&, const BigFloat&);

}  // namespace halpern::detail::claims
