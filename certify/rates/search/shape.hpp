#pragma once

#include <functional>
#include <memory>

#include "certify/rates/search/faces.hpp"

namespace halpern::detail::rates {

using Progress = std::function<void(const std::string& doing)>;

/// A model whose tail has an interior, and the rates κ of its invariants.
class Shape {
 public:
  /// With one invariant, whose κ is 0 or the first of a few that serves; or nothing.
  static std::optional<Shape> find(const std::shared_ptr<const TimedMethod>& method, const Outline& outline,
                                   bool with_zero_kappa);
  /// The same bases and orders, for other parameters. Throws Unprovable.
  [[nodiscard]] Shape for_method(const std::shared_ptr<const TimedMethod>& method) const;
  /// With a longer head, and invariants of a higher degree.
  [[nodiscard]] Shape refined() const;
  /// If the sizes that were expected are far above what this constant allows, with smaller ones. The margins of a proof
  /// are in proportion to those.
  [[nodiscard]] std::optional<Shape> scaled_for(double constant) const;

  struct Estimate {
    double constant = infinity<double>();
    double work = 0;  ///< of an iteration
  };
  /// In floating point. Without the head it is that of the tail's limit, which is quick, and usually a proof's too.
  [[nodiscard]] Estimate estimate(bool with_head) const;

  struct Attempt {
    std::optional<RateProof> proof{};  ///< it has passed the exact check
    double work = 0;
  };
  /// Gives up at once if an iteration would take more than `most_work`.
  [[nodiscard]] Attempt prove(const Progress& progress, double most_work) const;

  [[nodiscard]] const TimedMethod& method() const { return *method_; }
  [[nodiscard]] const Outline& outline() const { return model_->outline; }
  /// So that the tail's 1 − κ u is not negative.
  [[nodiscard]] double largest_kappa() const { return static_cast<double>(first_of_tail_); }

  std::vector<Rational> kappas;

 private:
  Shape(std::shared_ptr<const TimedMethod> method, std::shared_ptr<const Model> model, const Ansatz& reduced);

  std::shared_ptr<const TimedMethod> method_;
  std::shared_ptr<const Model> model_;  // without the first stage
  KnownOrders orders_;
  Steps first_of_tail_;
};

}  // namespace halpern::detail::rates
