#pragma once

#include "certify/rates/search/ansatz.hpp"

namespace halpern::detail::rates {

/// The Taylor coefficients of entries whose roots are cleared.
class Taylor {
 public:
  explicit Taylor(const Clock& clock) : clock_(&clock) {}

  Rational coefficient(const Laurent& entry, int power);
  /// Adds factor times the coefficients from `first` on, so many, to every stride-th place.
  void add_rounded(const Laurent& entry, double factor, int first, int count, double* sums, Index stride);

 private:
  struct Series {
    std::vector<Rational> exact;
    std::vector<double> rounded;
  };
  const Series& series_of(Powers powers, int count);

  const Clock* clock_;
  std::map<Powers, Series> known_;
};

/// As s falls to 0, many leading coefficients of the tail must vanish exactly, and no rounded answer would pass. This
/// finds them: it raises the conditions' orders, and the multipliers' leading powers, for as long as signs alone force
/// a diagonal entry to 0. It gives the equations, solved; or nothing if the weight of the error is forced to 0,
/// or the constant is not free.
///
/// It starts from the orders that the conditions have, if any.
std::optional<std::map<int, Row>> reduce_faces(Ansatz& ansatz);

/// What reduce_faces has found for one invariant, as a start for other rates and parameters.
class KnownOrders {
 public:
  explicit KnownOrders(const Ansatz& reduced);
  /// To an ansatz that has only its tail.
  void apply(Ansatz& ansatz) const;

 private:
  struct Orders {
    std::vector<std::optional<int>> of_rows;
    std::vector<Multiplier> multipliers;
  };
  Orders step_, output_;
};

}  // namespace halpern::detail::rates
