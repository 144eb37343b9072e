#pragma once

#include "certify/horizon/stage.hpp"

namespace halpern::detail::horizon {

/// Stands for the problem's oracles. Each answer is a new unknown, tied to the earlier ones by the assumptions.
class StageWriter {
 public:
  /// With `cycles` it also uses that ∂r is a subdifferential, and so monotone around each triangle.
  StageWriter(const Setting& setting, bool cycles);

  [[nodiscard]] const Combination& anchor() const { return anchor_; }
  Combination G(const Combination& point);
  /// The point and its subgradient.
  Evaluation prox(const Combination& argument, const Interval& step);
  /// The mean of `batch` fresh samples, at each point.
  std::vector<Combination> sample(const std::vector<Combination>& points, Steps batch);
  /// The subgradient at a point that a prox gave.
  [[nodiscard]] std::optional<Combination> subgradient(const Combination& point) const;

  /// Ends the stage. The next has these vectors, which are rewritten in its basis, and what is known of G and ∂r at
  /// them. It has z₀ only if `keep_anchor`.
  Stage pass_on(const std::vector<Combination*>& vectors, bool keep_anchor);
  Stage finish(const Combination& error);

 private:
  Combination add_unknown(Unknown unknown);
  void require(std::vector<std::pair<Combination, Combination>> products, const Rational& bound = 0);
  void add_cycles(const Evaluation& latest);

  const Setting& setting_;
  Interval L_, Lambda_, B_, mu_, rho_;
  bool cycles_;
  Stage stage_;
  Combination anchor_;
};

}  // namespace halpern::detail::horizon
