#pragma once

#include "halpern/scalars/scalar.hpp"

namespace halpern {

/// One measure over many runs, in constant memory.
template <Scalar T>
class Spread {
 public:
  void add(const T& value) {
    smallest_ = count_ == 0 ? value : std::min(smallest_, value);
    largest_ = count_ == 0 ? value : std::max(largest_, value);
    ++count_;
    mean_ += (value - mean_) / T(count_);
    length_ = hypot(length_, value);
  }

  /// The others mean something only if this is positive.
  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] const T& mean() const { return mean_; }
  [[nodiscard]] T root_mean_square() const { return length_ / sqrt(T(count_)); }
  [[nodiscard]] const T& smallest() const { return smallest_; }
  [[nodiscard]] const T& largest() const { return largest_; }

 private:
  Index count_ = 0;
  T mean_{};
  T length_{};
  T smallest_{};
  T largest_{};
};

}  // namespace halpern
