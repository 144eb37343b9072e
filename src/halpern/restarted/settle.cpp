#include "halpern/restarted/settle.hpp"

#include <algorithm>

#include "halpern/measures/stopping_error.hpp"
#include "halpern/prox/blocks.hpp"
#include "halpern/restarted/structure.hpp"

namespace halpern::detail {
namespace {

/// Half of these may go to cancellation, which is a condition number of 10⁴⁸.
constexpr long least_exact_bits = 320;
constexpr int most_doublings = 5;

long exponent_of(const BigFloat& value) { return mpfr_get_exp(value.get()); }

/// A sum can swallow a term that is smaller by this many bits, and nothing would show it.
long spread_of(const Complementarity& form) {
  long least = std::numeric_limits<long>::max();
  long most = std::numeric_limits<long>::min();
  const auto consider = [&](const BigFloat& value) {
    if (value == 0) return;
    least = std::min(least, exponent_of(value));
    most = std::max(most, exponent_of(value));
  };
  for (const auto& entry : form.matrix) consider(entry.value());
  for (const BigFloat& value : view(form.offset)) consider(value);
  return most < least ? 0 : most - least;
}

Complementarity stiffened(Complementarity form, double share) {
  for (auto& entry : form.matrix) {
    if (entry.row() == entry.col()) entry = {entry.row(), entry.col(), entry.value() + share * abs(entry.value())};
  }
  return form;
}

bool meets(const Problem<BigFloat>& problem, const Vector<BigFloat>& z, const BigFloat& tolerance) {
  return stopping_error<BigFloat>(problem, z, 0) <= tolerance;
}

/// Checks what pivoting has found on a problem, and completes it.
std::optional<Settlement> checked(const std::shared_ptr<const Problem<BigFloat>>& problem, Pivoted found,
                                  const BigFloat& tolerance, PivotBudget& budget) {
  Settlement settlement{.bits = working_precision(), .problem = problem};
  if (found.outcome == PivotPath::Outcome::solved) {
    settlement.point = std::move(found.vector);
    move_into_domain(problem->regularizer(), settlement.point);
    return meets(*problem, settlement.point, tolerance) ? std::optional(std::move(settlement)) : std::nullopt;
  }
  const auto structure = structure_of(*problem);
  const auto finder = found.outcome == PivotPath::Outcome::ray ? structure->ray_finder() : nullptr;
  if (!finder) return std::nullopt;
  const RayFinding<BigFloat> finding = [&] {
    const Precision kept(settlement.bits / 2);  // what pivoting is sure of
    return finder->check(found.vector);
  }();
  if (finding.ray.size() == 0) return std::nullopt;
  settlement.status = finding.improving ? Status::unbounded : Status::infeasible;
  settlement.point = problem->start();
  settlement.ray = finding.ray;
  settlement.margin = finding.margin;
  if (!finding.improving) return settlement;

  const std::shared_ptr<const Problem<BigFloat>> constraints = structure->constraints();
  const std::optional<Settlement> feasible = checked(
      constraints, solve_by_pivoting(*structure_of(*constraints)->complementarity(), constraints->start(), budget),
      tolerance, budget);
  if (!feasible) return std::nullopt;
  if (feasible->status == Status::converged) {
    settlement.point = feasible->point;
  } else {
    settlement = *feasible;
    settlement.problem = problem;
  }
  return settlement;
}

std::vector<std::string> as_decimals(const Vector<BigFloat>& values, int digits) {
  std::vector<std::string> texts;
  for (const BigFloat& value : view(values)) texts.push_back(value == 0 ? "0" : to_string(value, digits));
  return texts;
}

/// What a reader of these decimals would have, after the repair that `verify` makes.
Vector<BigFloat> as_read(const Problem<BigFloat>& problem, const std::vector<std::string>& texts) {
  Vector<BigFloat> z(problem.size());
  for (Index i = 0; i < z.size(); ++i) z[i] = from_string<BigFloat>(texts[i]);
  move_into_domain(problem.regularizer(), z);
  return z;
}

}  // namespace

template <Scalar T>
ExactData::ExactData(const Problem<T>& problem, const T& tolerance) : rounding_(8 * to_double(epsilon<T>())) {
  constexpr Index double_digits = 17;
  constexpr long bits_a_digit = 10;  // 3.3 to hold it, and as many again before a sum is doubted or taken for 0
  const auto& source = problem.source();
  const Index digits = source ? source->most_digits() : 0;
  const long for_tolerance = tolerance > 0 ? -exponent_of(BigFloat(tolerance)) : 0;
  bits_ =
      std::max({least_exact_bits, bits_a_digit * digits, precision_of<T>() + 64, for_tolerance + least_exact_bits / 2});
  bits_ = std::min((bits_ + 63) / 64 * 64, largest_precision);
  if (source) {
    // Heuristic: numbers of 12 to 17 digits were printed by a program; shorter and longer ones are meant as they stand.
    const bool printed = digits >= 12 && digits <= double_digits;
    rounding_ = printed ? std::max(8 * epsilon<double>(), std::pow(10.0, static_cast<double>(1 - digits))) : 0;
    make_ = [source, size = problem.size()] {
      std::unique_ptr<Problem<BigFloat>> again = source->read_again();
      if (again && again->size() != size) throw InputError("the problem had another size when it was read again");
      return again;
    };
  } else {
    make_ = [&problem] { return problem.converted(Vector<BigFloat>()); };
  }
}

std::optional<Settlement> settle(const ExactData& data, const Vector<BigFloat>& start, const BigFloat& tolerance,
                                 bool may_stiffen, PivotBudget& budget) {
  using enum PivotPath::Outcome;
  long bits = data.bits();
  for (int doublings = 0; doublings <= most_doublings && bits <= largest_precision; ++doublings, bits *= 2) {
    const Precision precision(bits);
    const std::shared_ptr<const Problem<BigFloat>> problem = data.problem();
    std::optional<Complementarity> form = problem ? structure_of(*problem)->complementarity() : std::nullopt;
    if (!form) break;
    if (2 * spread_of(*form) > bits) continue;
    Pivoted found = solve_by_pivoting(*form, convert<BigFloat>(start), budget);
    for (const double share : {1e-15, 1e-13, 1e-11, 1e-9, 1e-7}) {
      if (found.outcome != not_monotone || !may_stiffen || doublings == 0) break;
      found = solve_by_pivoting(stiffened(*form, share), convert<BigFloat>(start), budget);
      doublings = std::max(doublings, most_doublings - 1);
    }
    if (found.outcome == unfinished || (found.outcome == not_monotone && doublings > 0)) break;
    if (found.doubtful && doublings < 2) continue;
    if (auto settlement = checked(problem, std::move(found), tolerance, budget)) return settlement;
  }
  return std::nullopt;
}

template <Scalar T>
void present(const Settlement& settlement, const T& tolerance, Result<T>& result) {
  const long own_bits = working_precision();
  const auto rounded = [&](const auto& values) {
    const Precision own(own_bits);
    return convert<T>(values);
  };
  const Precision precision(settlement.bits);
  const Problem<BigFloat>& problem = *settlement.problem;
  const auto all_digits = static_cast<int>(settlement.bits * 3 / 10);
  RaisedAnswer<T> raised{.bits = settlement.bits};
  result.point = rounded(settlement.point);
  if (settlement.ray.size() > 0) raised.ray = as_decimals(settlement.ray, all_digits / 2);

  Vector<BigFloat> z = settlement.point;
  if (settlement.status == Status::unbounded) raised.point = as_decimals(z, all_digits / 2);
  if (settlement.status == Status::converged && all_finite(result.point)) {
    std::vector<std::string> texts;
    for (const T& value : view(result.point)) texts.push_back(to_string(value));
    z = as_read(problem, texts);
    int digits = static_cast<int>(std::same_as<T, double> ? 17 : own_bits * 3 / 10);
    while (digits < all_digits && !meets(problem, z, BigFloat(tolerance))) {
      digits = std::min(2 * digits, all_digits);
      z = as_read(problem, raised.point = as_decimals(settlement.point, digits));
    }
  }

  const auto finite = [&](const std::optional<BigFloat>& value) {
    return value ? finite_or_absent(rounded(*value)) : std::nullopt;
  };
  result.residual = finite(norm(gradient_mapping<BigFloat>(problem, z, 1 / BigFloat(result.constants.L))));
  result.gap = finite(gap(problem, z));
  result.objective = finite(problem.objective(settlement.point));
  const Details<BigFloat> details = problem.details(z);
  raised.details.words = details.words;
  for (const auto& [key, value] : details.numbers) raised.details.numbers.emplace_back(key, rounded(value));
  for (const auto& [key, values] : details.vectors) raised.details.vectors.emplace_back(key, rounded(values));
  result.raised = std::move(raised);
}

#define HALPERN_INSTANTIATE_SETTLE(T)                         \
  template ExactData::ExactData(const Problem<T>&, const T&); \
  template void present(const Settlement&, const T&, Result<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SETTLE)

}  // namespace halpern::detail
