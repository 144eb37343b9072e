#pragma once

#include <functional>
#include <memory>

#include "certify/rates/search/ansatz.hpp"

namespace halpern::detail::rates {

using Progress = std::function<void(const std::string& doing)>;

/// A model whose tail has an interior, and the rates κ of its invariants. The method must outlive it.
class Shape {
 public:
  /// With one invariant, whose κ is the first of a few that serves; or nothing.
  static std::optional<Shape> find(const TimedMethod& method, const Outline& outline, bool with_zero_kappa);
  /// The same bases and orders, for other parameters.
  [[nodiscard]] Shape for_method(const TimedMethod& method) const;

  /// The constant of the tail's limit, which is a little below that of a proof. Infinite if there is none.
  [[nodiscard]] double limit_with(const std::vector<Rational>& rates) const;
  /// Takes so many invariants, and tunes their κ for the least limit.
  void tune_kappas(std::size_t invariants);

  /// A proof that has passed the exact check.
  [[nodiscard]] std::optional<RateProof> prove(const Progress& progress) const;

  [[nodiscard]] const Outline& outline() const { return model_->outline; }

  std::vector<Rational> kappas;
  double limit = infinity<double>();
  Steps first_of_tail = 0;

 private:
  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Model> pattern_model_;
  std::shared_ptr<const Ansatz> pattern_;  // its faces are reduced
};

/// With so many significant decimal digits.
Rational short_decimal_near(double value, int digits);

}  // namespace halpern::detail::rates
