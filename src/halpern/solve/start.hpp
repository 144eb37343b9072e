#pragma once

#include <memory>

#include "halpern/linear/rounding_up.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/prox/blocks.hpp"
#include "halpern/scalars/require.hpp"
#include "halpern/solve/options.hpp"

namespace halpern::detail {

/// An oracle whose constants refer to another problem's start. By Young's inequality ‖z − z₀‖² is at most twice
/// ‖z − z₁‖² + ‖z₁ − z₀‖².
template <Scalar T>
class OracleFromStart final : public Oracle<T> {
 public:
  OracleFromStart(const Problem<T>& moved, std::shared_ptr<const Oracle<T>> inner)
      : Oracle<T>(moved), inner_(std::move(inner)) {}

  [[nodiscard]] std::string_view name() const override { return inner_->name(); }
  [[nodiscard]] Constants<T> constants() const override {
    Constants<T> constants = inner_->constants();
    const T distance = norm(this->problem().start() - inner_->problem().start());
    if (constants.B == 0 || distance == 0) return constants;
    constants.B = rounded_up<T>(sqrt(T(2)) * constants.B, 1);
    constants.sigma = rounded_up<T>(hypot(constants.sigma, constants.B * distance), this->problem().size());
    return constants;
  }
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override { return inner_->draw(key, z); }
  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    inner_->evaluate(z, sample, estimate);
  }
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override { return inner_->outcomes(z); }
  [[nodiscard]] std::vector<Sample> covering_samples(const Vector<T>& z) const override {
    return inner_->covering_samples(z);
  }
  [[nodiscard]] std::optional<Index> terms() const override { return inner_->terms(); }
  [[nodiscard]] const SparseSamples<T>* sparse() const override { return inner_->sparse(); }
  [[nodiscard]] Overshoots overshoots() const override { return inner_->overshoots(); }

 private:
  std::shared_ptr<const Oracle<T>> inner_;
};

/// A problem that cannot be copied, seen from another start.
template <Scalar T>
class ProblemFromStart final : public Problem<T> {
 public:
  ProblemFromStart(const Problem<T>& inner, Vector<T> start)
      : Problem<T>(Prox<T>(Prox<T>(), &inner.regularizer()), std::move(start)), inner_(inner) {}

  [[nodiscard]] bool has_operator() const override { return inner_.has_operator(); }
  void apply(const Vector<T>& z, Vector<T>& value) const override { inner_.apply(z, value); }
  [[nodiscard]] bool has_oracle(OracleKind kind) const override { return inner_.has_oracle(kind); }
  [[nodiscard]] std::optional<Index> x_size() const override { return inner_.x_size(); }
  [[nodiscard]] std::optional<T> objective(const Vector<T>& z) const override { return inner_.objective(z); }
  [[nodiscard]] std::optional<T> primal_dual_gap(const Vector<T>& z) const override {
    return inner_.primal_dual_gap(z);
  }
  [[nodiscard]] std::optional<T> relative_error(const Vector<T>& z) const override { return inner_.relative_error(z); }
  [[nodiscard]] bool nearly_monotone() const override { return inner_.nearly_monotone(); }
  [[nodiscard]] std::unique_ptr<Problem<BigFloat>> converted(const Vector<BigFloat>& start) const override {
    return inner_.converted(start.size() > 0 ? start : convert<BigFloat>(this->start()));
  }
  [[nodiscard]] std::unique_ptr<Problem<double>> converted(const Vector<double>& start) const override {
    return inner_.converted(start.size() > 0 ? start : convert<double>(this->start()));
  }

 private:
  [[nodiscard]] T compute_lipschitz() const override { return inner_.lipschitz(); }
  [[nodiscard]] std::unique_ptr<Oracle<T>> sampling_oracle(OracleKind kind) const override {
    return std::make_unique<OracleFromStart<T>>(*this, inner_.oracle(kind));
  }

  const Problem<T>& inner_;
};

/// The problem from another start. The given one must outlive it.
template <Scalar T>
std::unique_ptr<Problem<T>> with_start(const Problem<T>& problem, const Start& start) {
  require_size("the start", std::ssize(start.point()), problem.size());
  Vector<T> z(problem.size());
  for (Index i = 0; i < z.size(); ++i) z[i] = from_rational<T>(start.point()[i]);
  require_finite("the start", z);
  move_into_domain(problem.regularizer(), z);
  std::unique_ptr<Problem<T>> moved;
  if constexpr (CompiledScalar<T>) moved = problem.converted(z);
  if (!moved) return std::make_unique<ProblemFromStart<T>>(problem, std::move(z));
  moved->set_source(problem.source());
  return moved;
}

/// Returns work(oracle, options), for the oracle as it is seen from the options' start and the options without it.
template <Scalar T, class Work>
auto from_start(const Oracle<T>& oracle, SolveOptions options, Work work) {
  const auto moved = with_start(oracle.problem(), *std::exchange(options.start, std::nullopt));
  return work(OracleFromStart<T>(*moved, {std::shared_ptr<const Oracle<T>>(), &oracle}), options);
}

}  // namespace halpern::detail
