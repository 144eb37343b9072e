#include "certify/rates/search/rate_search.hpp"

#include "certify/rates/search/debug.hpp"
#include "certify/rates/search/shape_finder.hpp"

namespace halpern::detail::rates {
namespace {

/// More bring little: for storm one gives 8.67, and four give 7.61.
constexpr std::size_t most_invariants = 4;

// In multiplications of one iteration of the solver. A core takes about three seconds to solve a program of 10⁹.
constexpr double work_of_needed_proof = 2e10;
constexpr double work_of_better_proof = 6e9;
constexpr double work_of_finer_proof = 1e9;
constexpr double work_of_tuning_kappas = 1e9;
constexpr double work_of_tuning_parameters = 8e9;

class Prover {
 public:
  Prover(const RateSearch& search, bool tangent) : search_(search), tangent_(tangent) {}

  std::string run() {
    const std::shared_ptr<const TimedMethod> asked = search_.method_with({});
    const std::string reason = prove_method(asked);
    if (!search_.optimized.empty() && !best_) find_start(*asked);
    if (!search_.optimized.empty() && best_) optimize();
    return best_ ? "" : reason;
  }

 private:
  struct Best {
    Shape shape;
    Rational rate;
    double constant;
    bool follows_limit;
  };

  /// Each lower rate is tried, but the next below the highest only a few times.
  std::string prove_method(const std::shared_ptr<const TimedMethod>& method) {
    constexpr int most_orders = 4;
    ShapeFinder finder(method, tangent_, search_.progress);
    const int highest = finder.highest_order();
    if (highest <= 0) return "its error does not fall in a simulation of " + finder.slowest_problem();
    for (int order = highest, tried = 1; order > 0; order = ++tried < most_orders ? order - 1 : order / 2) {
      if (best_ && Rational(order) / (2 * method->clock.degree) < best_->rate) break;
      bool proved = false;
      for (std::size_t next = 0; !proved;) {
        const std::vector<TunedShape> shapes = finder.next_shapes(order, next);
        if (shapes.empty() || failures_ > most_failures) break;
        for (const TunedShape& each : shapes) proved = prove_shape(each) || proved;
      }
      if (proved) return "";
    }
    return "no invariant was found";
  }

  [[nodiscard]] ShapeTuning tuning(std::size_t invariants, bool with_head) const {
    return {invariants, with_head, work_of_tuning_kappas, {}, search_.method_with, search_.progress};
  }

  /// Whether it has a proof, be that the best or not.
  bool prove_shape(const TunedShape& one) {
    auto [constant, work] = prove(one, best_ ? work_of_better_proof : work_of_needed_proof);
    // The limit does not see what the first steps cost, and where they decide, κ must suit them.
    const bool follows_limit = constant < 1.02 * one.estimate;
    const bool affords_head = !follows_limit && 5 * work < work_of_tuning_kappas;
    Shape shape = one.shape;
    if (shape.kappas.front() > 0) {
      if (!follows_limit && work > 0) {
        if (!isfinite(constant)) shape.kappas.front() /= 2;
        if (affords_head) shape = tuned(shape, tuning(1, true)).shape;
        if (shape.kappas != one.shape.kappas)
          constant = std::min(constant, prove({shape, one.estimate}, work_of_better_proof).constant);
      }
      const bool with_head = affords_head && 5 * most_invariants * work < work_of_tuning_kappas;
      const TunedShape several = tuned(shape, tuning(most_invariants, with_head));
      if (several.estimate < 0.998 * constant)
        constant = std::min(constant, prove(several, work_of_better_proof).constant);
    }
    if (best_ && best_->constant == constant && !best_->follows_limit)
      prove({best_->shape.refined(), one.estimate}, work_of_finer_proof);
    failures_ += isfinite(constant) ? 0 : work + 1e9;
    return isfinite(constant);
  }

  Shape::Estimate prove(const TunedShape& candidate, double most_work) {
    const Shape& shape = candidate.shape;
    auto [proof, work] = shape.prove(search_.progress, most_work);
    if (!proof) return {infinity<double>(), work};
    const Rational rate = Rational(proof->order) / (2 * shape.method().clock.degree);
    const double constant = proof->constant.get_d();
    // A larger proof takes longer to check, and must be worth that.
    if (!best_ || rate > best_->rate || (rate == best_->rate && constant < 0.9995 * best_->constant)) {
      best_ = {shape, rate, constant, constant < 1.02 * shape.estimate(false).constant};
      search_.take(shape.method(), std::move(*proof));
    }
    return {constant, work};
  }

  /// Changes one parameter at a time, by ever larger factors, until there is a proof.
  void find_start(const TimedMethod& asked) {
    for (const double factor : {3.0, 1 / 3.0, 10.0, 0.1, 100.0, 0.01, 1e4, 1e-4}) {
      for (const std::string& name : search_.optimized) {
        failures_ = 0;
        try {
          prove_method(
              search_.method_with({{name, short_decimal_near(asked.parameters.at(name).get_d() * factor, 4)}}));
        } catch (const Unprovable&) {
          continue;
        }
        if (best_) return;
      }
    }
  }

  /// On the limit for as long as the proofs follow it, and then on proofs with one invariant.
  void optimize() {
    for (const bool with_head : {false, true}) {
      if (best_->follows_limit == with_head) continue;
      ShapeTuning all = tuning(with_head ? 1 : most_invariants, with_head);
      all.parameters = search_.optimized;
      all.most_work = work_of_tuning_parameters;
      const TunedShape found = tuned(best_->shape, all);
      if (!isfinite(found.estimate)) continue;
      const double constant = prove(found, work_of_better_proof).constant;
      if (!with_head && constant < 1.02 * found.estimate) return;
      best_->follows_limit = false;
      if (with_head) prove_shape(tuned(found.shape, tuning(1, false)));
    }
  }

  static constexpr double most_failures = 1e10;

  const RateSearch& search_;
  bool tangent_;
  std::optional<Best> best_;
  double failures_ = 0;  // the work of the shapes that gave no proof
};

}  // namespace

std::string search_rate(const RateSearch& search, bool tangent) { return Prover(search, tangent).run(); }

}  // namespace halpern::detail::rates
