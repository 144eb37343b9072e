#pragma once

#include "certify/rates/search/carried.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern::detail::rates {

/// A vector's mean square is about (size)² · s^order.
struct Decay {
  int order = 0;
  double size = 0;
};

/// The size of a sample's noise, for scaling. One that is tiny beside G counts as a little more.
double usual_noise(const Setting& setting);

/// Runs a method for billions of steps on linear problems in the plane, some with a coordinate fixed. Nothing can fall
/// faster on all problems than it does on these.
class LongRuns {
 public:
  /// The problems are of the class `simulated`.
  LongRuns(const TimedMethod& method, const Setting& simulated, const Carried& carried, bool tangent);

  /// The order is at most 0 if the error does not fall.
  [[nodiscard]] Decay of_error() const;
  [[nodiscard]] Decay of(const Row& sum_of_slots) const;

  /// In words, the problem on which the error ends highest.
  [[nodiscard]] std::string slowest_problem() const;

  /// Independent sums of one or two items, which fall as fast as can be.
  [[nodiscard]] std::vector<Row> fastest_slots(const Carried& carried) const;

  /// The moments of the slots, and after them of the error.
  struct Moments {
    Matrix<double> mean;   ///< a row for each vector
    Matrix<double> noise;  ///< the Gram matrix of what is left
  };

 private:
  [[nodiscard]] double largest_square(const Vector<double>& weights, std::size_t first, std::size_t end) const;
  [[nodiscard]] Decay decay_of(const Vector<double>& weights) const;
  [[nodiscard]] Vector<double> dense(const Row& sum_of_slots) const;

  const TimedMethod* method_;
  Setting simulated_;
  int slots_;
  std::vector<Steps> times_;
  std::vector<std::vector<Moments>> runs_;  // by problem and time
};

}  // namespace halpern::detail::rates
