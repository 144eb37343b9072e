#include "certify/verify/exact_sets.hpp"
#include "certify/verify/exact_systems.hpp"

namespace halpern::detail {
namespace {

/// The least number whose product with each entry is whole.
mpz_class common_denominator(ExactPoint values) {
  mpz_class common = 1;
  for (const Rational& value : values) {
    if (!mpz_divisible_p(common.get_mpz_t(), value.get_den_mpz_t())) common = lcm(common, value.get_den());
  }
  return common;
}

/// Numbers over their common denominator. Most of a rational sum's time goes into reducing it, which these are spared.
struct WholeNumbers {
  explicit WholeNumbers(ExactPoint values) : denominator(common_denominator(values)) {
    numerators.reserve(values.size());
    for (const Rational& value : values) numerators.emplace_back(denominator / value.get_den() * value.get_num());
  }

  mpz_class denominator;
  std::vector<mpz_class> numerators;
};

/// sums += matrix · z, or matrixᵀ · z. for_each(visit) gives the entries as MatrixData's does, but may leave zeros out.
template <class ForEach>
void add_product(ForEach for_each, bool transposed, const WholeNumbers& z, std::span<Rational> sums) {
  const std::vector<Rational> factors(z.numerators.begin(), z.numerators.end());
  std::vector<Rational> product(sums.size());
  Rational term;
  for_each([&](Index i, Index j, const Rational& entry) {
    const Rational& factor = factors[transposed ? i : j];
    if (factor != 0) product[transposed ? j : i] += term = entry * factor;
  });
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += product[k] / z.denominator;
}

/// The same for a game's payoffs. Those that are multiples of a unit are summed in whole numbers.
void add_payoff_product(const PayoffData<Rational>& payoff, bool transposed, ExactPoint strategy,
                        std::span<Rational> sums) {
  const PackedNumbers& values = payoff.values;
  const WholeNumbers z(strategy);
  const WholeNumbers units(values.units());
  std::vector<mpz_class> product(sums.size());
  mpz_class whole;
  payoff.for_each_in(values.entries(), [&](Index i, Index j, PackedNumbers::Entry entry) {
    const mpz_class& factor = z.numerators[transposed ? i : j];
    if (entry.unit == PackedNumbers::no_unit || factor == 0) return;
    mpz_mul_ui(whole.get_mpz_t(), units.numerators[entry.unit].get_mpz_t(), entry.multiple);
    mpz_addmul(product[transposed ? j : i].get_mpz_t(), whole.get_mpz_t(), factor.get_mpz_t());
  });
  const mpz_class denominator = units.denominator * z.denominator;
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += Rational(product[k]) / denominator;

  const auto for_each_other = [&](auto visit) {
    payoff.for_each_in(values.entries(), [&](Index i, Index j, PackedNumbers::Entry entry) {
      if (entry.unit == PackedNumbers::no_unit) visit(i, j, values.others()[entry.multiple]);
    });
  };
  if (!values.others().empty()) add_product(for_each_other, transposed, z, sums);
}

/// Whether a direction d near the ray shows that there is no solution. It does if it never leaves the domain, and
/// ⟨G(z), d⟩ plus the growth of r along d is negative at every z there; a solution would have that at least 0. For this
/// the slopes −Mᵀd must have a least product with the domain. A ball counts as the whole space in that.
bool proves_no_solution(const AffineData<Rational>& problem, const std::vector<Rational>& ray) {
  LinearSystem cone{std::vector<ExactRow>(ray.size()), {}, {}};
  problem.matrix.for_each([&](Index i, Index j, const Rational& entry) {
    if (entry != 0) cone.rows[j][i] = -entry;
  });
  for (const BlockData& block : problem.blocks) {
    const bool simplex = block.kind == BlockKind::simplex;
    for (Index k = 0; k < block.size; ++k) {
      cone.variables.push_back(simplex || block.kind == BlockKind::ball ? exactly(0) : recession(sides_at(block, k)));
      cone.row_sides.push_back(simplex ? Sides{} : multiplier_signs(sides_at(block, k)));
    }
  }
  const std::optional<std::vector<Rational>> d = feasible_point_near(cone, ray);
  if (!d) return false;

  Rational most;
  Index i = 0;
  for (const BlockData& block : problem.blocks) {
    std::vector<Rational> slopes;
    for (Index k = 0; k < block.size; ++k, ++i) {
      slopes.push_back(row_times(cone.rows[i], *d));
      most += problem.offset[i] * (*d)[i];
      if (block.kind == BlockKind::l1) most += block.parameter * magnitude((*d)[i]);
      if (block.kind != BlockKind::simplex) most -= least_product(slopes.back(), sides_at(block, k)).value();
    }
    if (block.kind == BlockKind::simplex) most -= std::ranges::min(slopes);
  }
  return most < 0;
}

}  // namespace

Verification verify(const AffineData<Rational>& problem, StatedPoint point, const Rational& L) {
  Verification result;
  result.repair = repair_into(problem.blocks, point.z, point.digits);
  std::vector<Rational> g = problem.offset;
  add_product([&](auto visit) { problem.matrix.for_each(visit); }, false, WholeNumbers(point.z), g);
  enclose_measures(problem.blocks, point.z, g, L, point.digits, result);
  result.infeasible = !point.ray.empty() && proves_no_solution(problem, point.ray);
  return result;
}

Verification verify(const GameData<Rational>& game, StatedPoint point, const Rational& L) {
  const Index rows = game.payoff.rows;
  const std::vector<BlockData> strategies{{BlockKind::simplex, rows}, {BlockKind::simplex, game.payoff.columns}};
  Verification result;
  result.repair = repair_into(strategies, point.z, point.digits);

  std::vector<Rational> g(point.z.size());
  const std::span<Rational> by_row = std::span(g).first(rows);
  const std::span<Rational> by_column = std::span(g).subspan(rows);
  add_payoff_product(game.payoff, false, ExactPoint(point.z).subspan(rows), by_row);
  add_payoff_product(game.payoff, true, ExactPoint(point.z).first(rows), by_column);
  // Each strategy secures its player the payoff of the other's best reply.
  result.objective = {std::ranges::min(game.row_minimizes ? by_row : by_column),
                      std::ranges::max(game.row_minimizes ? by_column : by_row)};
  result.witnesses = {{point.z.begin(), point.z.begin() + rows}, {point.z.begin() + rows, point.z.end()}};
  for (Rational& payoff : game.row_minimizes ? by_column : by_row) payoff = -payoff;
  enclose_measures(strategies, point.z, g, L, point.digits, result);
  return result;
}

}  // namespace halpern::detail
