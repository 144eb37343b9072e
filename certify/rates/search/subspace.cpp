#include "certify/rates/search/subspace.hpp"

#include <algorithm>
#include <numeric>

#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::rates {
namespace {

/// A row can be made positive alone if it has an unknown that no other has with the opposite sign.
std::vector<int> rows_that_may_cancel(const std::vector<Row>& rows) {
  std::vector<int> kept(rows.size());
  std::iota(kept.begin(), kept.end(), 0);
  for (;;) {
    std::map<int, int> signs;
    for (const int k : kept) {
      for (const auto& [unknown, factor] : rows[k]) signs[unknown] |= factor > 0 ? 1 : 2;
    }
    const auto is_one_sided = [&](const auto& term) { return signs[term.first] != 3; };
    if (std::erase_if(kept, [&](int k) { return std::ranges::any_of(rows[k], is_one_sided); }) == 0) return kept;
  }
}

}  // namespace

void add_multiple(Row& sum, const Rational& factor, const Row& row) {
  for (const auto& [unknown, value] : row) {
    const auto place = sum.try_emplace(unknown).first;
    place->second += factor * value;
    if (place->second == 0) sum.erase(place);
  }
}

void Subspace::require_zero(Row row) {
  row = reduced(std::move(row));
  if (row.empty()) return;
  const auto pivot = row.extract(std::prev(row.end()));
  for (auto& [unknown, factor] : row) factor /= -pivot.mapped();
  values_[pivot.key()] = std::move(row);
}

Row Subspace::reduced(Row row) const {
  throw_if_interrupted();
  for (auto next = row.end(); next != row.begin();) {
    const auto value = values_.find((--next)->first);
    if (value == values_.end()) continue;
    add_multiple(row, row.extract(next).mapped(), value->second);
    next = row.lower_bound(value->first);
  }
  return row;
}

std::map<int, Row> Subspace::solved() const {
  Subspace in_free;
  for (const auto& [unknown, value] : values_) in_free.values_[unknown] = in_free.reduced(value);
  return in_free.values_;
}

/// Each row is given a low unknown of its own, so what is left of it names the rows that went into it.
std::vector<std::optional<Row>> dependencies(const std::vector<Row>& rows) {
  const int count = static_cast<int>(rows.size());
  Subspace known;
  std::vector<std::optional<Row>> weights(count);
  for (int k = 0; k < count; ++k) {
    Row marked{{k, 1}};
    for (const auto& [unknown, factor] : rows[k]) marked[count + unknown] = -factor;
    marked = known.reduced(std::move(marked));
    if (marked.rbegin()->first >= count) {
      known.require_zero(std::move(marked));
      continue;
    }
    marked.erase(k);
    add_multiple(weights[k].emplace(), -1, marked);
  }
  return weights;
}

/// By Gordan's theorem, weights w ≥ 0 with Σ w · row = 0. The simplex method with Bland's rule maximises Σ w from w =
/// 0, which it can leave only along a ray.
std::vector<int> forced_to_zero(const std::vector<Row>& rows) {
  const std::vector<int> kept = rows_that_may_cancel(rows);
  std::map<int, Row> equations;
  Row gain;
  for (const int k : kept) {
    gain[k] = 1;
    for (const auto& [unknown, factor] : rows[k]) equations[unknown][k] = factor;
  }
  Subspace weights;
  for (auto& [unknown, equation] : equations) weights.require_zero(std::move(equation));
  std::map<int, Row> basic = weights.solved();
  gain = weights.reduced(std::move(gain));
  for (;;) {
    throw_if_interrupted();
    const auto rising = std::ranges::find_if(gain, [](const auto& term) { return term.second > 0; });
    if (rising == gain.end()) return {};
    const int entering = rising->first;
    const auto slope = [&](const Row& row) { return row.contains(entering) ? sgn(row.at(entering)) : 0; };
    const auto falling = std::ranges::find_if(basic, [&](const auto& each) { return slope(each.second) < 0; });
    if (falling == basic.end()) {
      std::vector<int> ray{entering};
      for (const auto& [k, value] : basic) {
        if (slope(value) > 0) ray.push_back(k);
      }
      return ray;
    }
    auto leaving = basic.extract(falling);
    leaving.mapped()[leaving.key()] = -1;
    const Rational pivot = leaving.mapped().extract(entering).mapped();
    Row value;
    add_multiple(value, -1 / pivot, leaving.mapped());
    const auto substitute = [&](Row& row) {
      if (row.contains(entering)) add_multiple(row, row.extract(entering).mapped(), value);
    };
    for (auto& [k, row] : basic) substitute(row);
    substitute(gain);
    basic[entering] = std::move(value);
  }
}

}  // namespace halpern::detail::rates
