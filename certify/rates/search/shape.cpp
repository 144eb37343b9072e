#include "certify/rates/search/shape.hpp"

#include <fmt/core.h>

#include "certify/rates/checker/check_rate.hpp"
#include "certify/rates/search/debug.hpp"
#include "certify/rates/search/interior.hpp"
#include "certify/rates/search/rate_program.hpp"
#include "halpern/certificates/nelder_mead.hpp"

namespace halpern::detail::rates {
namespace {

/// The Taylor series of each root must converge quickly in the tail.
Steps least_first_of_tail(const TimedMethod& method) {
  constexpr Steps longest_head = 384;
  const Clock& clock = method.clock;
  for (Steps t = clock.degree > 2 ? 24 : 12; t <= longest_head; t *= 2) {
    const Instant now(clock, static_cast<double>(t));
    const auto is_slow = [&](const Laurent& scalar) {
      return std::ranges::any_of(scalar.terms(), [&](const Laurent::Term& term) {
        for (std::size_t j = 0; j < clock.bases.size(); ++j) {
          if (term.powers[j + 1] % clock.degree != 0 && abs(now(clock.bases[j]) - 1) > 0.15) return true;
        }
        return false;
      });
    };
    if (std::ranges::none_of(method.scalars, is_slow)) return t;
  }
  throw Unprovable("the roots in its coefficients have shifts of t that are too far apart");
}

}  // namespace

Rational short_decimal_near(double value, int digits) {
  return parse_rational(fmt::format("{:.{}e}", value, digits - 1));
}

std::optional<Shape> Shape::find(const TimedMethod& method, const Outline& outline, bool with_zero_kappa) {
  // A smaller κ asks less of the method, but 0 is a case of its own: then nothing may pile up.
  const std::vector<Rational> trials =
      with_zero_kappa ? std::vector<Rational>{0} : std::vector<Rational>{{1, 4}, {1, 64}};
  const Model plain(method, outline, true);
  Shape shape;
  shape.first_of_tail = least_first_of_tail(method);
  for (const Rational& kappa : trials) {
    DEBUG("  kappa {}", kappa.get_d());
    const auto model = std::make_shared<Model>(plain);
    std::optional<Ansatz> ansatz = find_interior(*model, kappa, shape.first_of_tail);
    if (!ansatz) continue;
    shape.model_ = shape.pattern_model_ = model;
    shape.pattern_ = std::make_shared<const Ansatz>(std::move(*ansatz));
    shape.kappas = {kappa};
    shape.limit = shape.limit_with(shape.kappas);
    DEBUG("  limit {}", shape.limit);
    if (isfinite(shape.limit)) return shape;
  }
  return std::nullopt;
}

Shape Shape::for_method(const TimedMethod& method) const {
  Shape other = *this;
  other.model_ = std::make_shared<const Model>(method, outline(), true);
  other.first_of_tail = std::max(first_of_tail, least_first_of_tail(method));
  other.limit = other.limit_with(kappas);
  return other;
}

double Shape::limit_with(const std::vector<Rational>& rates) const {
  Ansatz ansatz(*model_, rates, first_of_tail);
  copy_orders(*pattern_, ansatz);
  const auto equations = reduce_faces(ansatz);
  if (!equations || equations->contains(constant_unknown)) return infinity<double>();
  const RateProgram program(ansatz, *equations, RateProgram::Goal::limit);
  return program.constant_for(solve(program.program(), {1e-5}, 1e-3).value);
}

void Shape::tune_kappas(std::size_t invariants) {
  const auto rates_at = [&](const Coordinates& logarithms) {
    std::vector<Rational> rates;
    for (const double logarithm : logarithms)
      rates.push_back(short_decimal_near(std::min(exp(logarithm), static_cast<double>(first_of_tail)), 3));
    return rates;
  };
  const auto value = [&](const Coordinates& logarithms) {
    const std::vector<Rational> rates = rates_at(logarithms);
    const double found = limit_with(rates);
    std::string o;
    for (auto& x : rates) o += fmt::format("{} ", x.get_d());
    if (getenv("DBG2")) DEBUG("    {} -> {}", o, found);
    if (found < limit) std::tie(limit, kappas) = std::pair(found, rates);
    return found;
  };
  // The rates fall in a constant ratio, from the first to the last.
  const auto spread = [&](const Coordinates& ends) {
    Coordinates logarithms(invariants, ends.back());
    for (std::size_t k = 0; k + 1 < invariants; ++k)
      logarithms[k] +=
          (ends.front() - ends.back()) * static_cast<double>(invariants - 1 - k) / static_cast<double>(invariants - 1);
    return logarithms;
  };
  Coordinates ends{log(kappas.back().get_d())};
  if (invariants > 1) ends.insert(ends.begin(), kappas.size() > 1 ? log(kappas.front().get_d()) : ends.back() + 2);
  ends = nelder_mead([&](const Coordinates& point) { return value(spread(point)); }, ends, 0.5);
  if (getenv("FREE")) nelder_mead(value, spread(ends), 0.3);
  std::string o;
  for (auto& x : kappas) o += fmt::format("{} ", x.get_d());
  DEBUG("  tuned {} -> {}", o, limit);
}

std::optional<RateProof> Shape::prove(const Progress& progress) const {
  const TimedMethod& method = *model_->method;
  const Model whole(method, outline());
  Ansatz ansatz(whole, kappas, first_of_tail);
  copy_orders(*pattern_, ansatz);
  const auto equations = reduce_faces(ansatz);
  if (!equations || equations->contains(constant_unknown)) return std::nullopt;
  ansatz.add_head();
  const RateProgram program(ansatz, *equations, RateProgram::Goal::proof);
  DEBUG("  program of {} unknowns, degree {}", program.program().unknowns, program.bernstein_degree());
  const auto tell = [&](int iteration, double gap) {
    progress(fmt::format("iteration {}, gap {:.1e}", iteration, gap));
  };
  const semidefinite::AffineSolution solution = solve(program.program(), {1e-4, tell}, 1e-2);
  DEBUG("  solved {} largest {}", program.constant_for(solution.value),
        solution.unknowns.size() ? solution.unknowns.cwiseAbs().maxCoeff() : 0.0);
  if (solution.unknowns.size() == 0) return std::nullopt;
  RateProof proof = ansatz.proof(program.exact_values(solution.unknowns));
  progress("checking the proof");
  for (const int more : {0, 4 * method.clock.degree}) {
    proof.bernstein_degree = program.bernstein_degree() + more;
    const auto flaw = flaw_in(method, proof);
    DEBUG("  checked: {}", flaw.value_or("ok"));
    if (!flaw) return proof;
  }
  return std::nullopt;
}

}  // namespace halpern::detail::rates
