#pragma once

#include <vector>

#include "certify/interval.hpp"

namespace halpern::detail {

/// A symmetric matrix whose entries are enclosed.
class IntervalMatrix {
 public:
  explicit IntervalMatrix(int size) {
    for (int i = 0; i < size; ++i) lower_.emplace_back(i + 1);
  }

  Interval& operator()(int i, int j) { return lower_[std::max(i, j)][std::min(i, j)]; }

  /// True only if every matrix within the enclosures is positive semidefinite.
  [[nodiscard]] bool is_semidefinite() const;

 private:
  [[nodiscard]] bool is_semidefinite_with(long bits) const;

  std::vector<std::vector<Interval>> lower_;
};

}  // namespace halpern::detail
