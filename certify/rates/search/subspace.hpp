#pragma once

#include <map>
#include <optional>
#include <vector>

#include "halpern/scalars/rational.hpp"

namespace halpern::detail::rates {

/// A linear function of numbered unknowns. No coefficient is 0.
using Row = std::map<int, Rational>;

void add_multiple(Row& sum, const Rational& factor, const Row& row);

/// The solutions of linear equations. Each equation is solved for its highest unknown.
class Subspace {
 public:
  void require_zero(Row row);
  /// The same function on the subspace, in the free unknowns alone.
  [[nodiscard]] Row reduced(Row row) const;
  /// For each unknown that is not free, its value in those that are.
  [[nodiscard]] std::map<int, Row> solved() const;

 private:
  std::map<int, Row> values_;  // in lower unknowns
};

/// For each row, nothing if it is independent of those before it. Else its weights in the earlier independent ones.
std::vector<std::optional<Row>> dependencies(const std::vector<Row>& rows);

/// Some of the rows that must be 0 if none is negative; empty if all can be positive at once.
std::vector<int> forced_to_zero(const std::vector<Row>& rows);

}  // namespace halpern::detail::rates
