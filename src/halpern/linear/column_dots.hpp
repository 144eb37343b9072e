#pragma once

#include <numeric>

#include "halpern/linear/entries.hpp"
#include "halpern/parallel/team.hpp"

namespace halpern::detail {

/// The product of a sparse matrix's transpose with a vector. Columns are short, so the time goes into guessing where
/// each ends; here a stretch of them is stored in order of length, and the guess is right.
template <Scalar T>
class ColumnDots {
 public:
  explicit ColumnDots(const SparseMatrix<T>& matrix) : order_(matrix.cols()) {
    const int* starts = matrix.outerIndexPtr();
    const auto length = [&](int j) { return starts[j + 1] - starts[j]; };
    std::iota(order_.begin(), order_.end(), 0);
    for (int first = 0, end = 0; first < matrix.cols(); first = end) {
      while (end < matrix.cols() && starts[end] - starts[first] + work_of_a_column * (end - first) < stretch_work)
        ++end;
      stretches_.push_back({first, end - first, entries_.size(), {}});
      std::vector<Group>& groups = stretches_.back().groups;
      const std::span<int> columns(&order_[first], end - first);
      std::ranges::stable_sort(columns, {}, length);
      for (const int j : columns) {
        if (groups.empty() || groups.back().length != length(j)) groups.push_back({length(j), 0});
        ++groups.back().count;
        for_each_in_column(matrix, j, [&](Index i, const T& entry) {
          rows_.push_back(static_cast<int>(i));
          entries_.push_back(entry);
        });
      }
    }
  }

  /// Calls take(j, column j · vector) for every j, and finish(first, count) after each stretch of columns, while they
  /// are in the cache. Stretches may run on several threads.
  template <class Take, class Finish>
  void for_each(std::span<const T> vector, Take take, Finish finish) const {
    const double work = std::same_as<T, double> ? static_cast<double>(stretch_work * stretches_.size()) : 0;
    share_range(std::ssize(stretches_), work, [&](Index first, Index end) {
      for (const Stretch& stretch : std::span(stretches_).subspan(first, end - first)) {
        multiply(stretch, vector.data(), take);
        finish(stretch.first, stretch.count);
      }
    });
  }
  template <class Take>
  void for_each(std::span<const T> vector, Take take) const {
    for_each(vector, take, [](Index, Index) {});
  }

 private:
  static constexpr int work_of_a_column = 4;
  static constexpr int stretch_work = 6000;

  struct Group {
    int length;
    int count;
  };

  struct Stretch {
    int first;
    int count;
    std::size_t first_entry;
    std::vector<Group> groups;
  };

  template <class Take>
  void multiply(const Stretch& stretch, const T* vector, Take take) const {
    const int* column = order_.data() + stretch.first;
    const int* row = rows_.data() + stretch.first_entry;
    const T* entry = entries_.data() + stretch.first_entry;
    for (const auto [length, count] : stretch.groups) {
      int left = count;
      // Two columns at a time, whose sums do not wait for each other.
      for (; left >= 2; left -= 2, column += 2, row += 2L * length, entry += 2L * length) {
        T first(0);
        T second(0);
        for (int k = 0; k < length; ++k) {
          first += entry[k] * vector[row[k]];
          second += entry[length + k] * vector[row[length + k]];
        }
        take(column[0], first);
        take(column[1], second);
      }
      if (left == 0) continue;
      T sum(0);
      for (int k = 0; k < length; ++k) sum += *entry++ * vector[*row++];
      take(*column++, sum);
    }
  }

  std::vector<int> order_;
  std::vector<Stretch> stretches_;
  std::vector<int> rows_;
  std::vector<T> entries_;
};

}  // namespace halpern::detail
