#include "certify/rates/search/rate_search.hpp"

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
    if (!search_.optimized.empty()) find_start(*asked);
    if (!search_.optimized.empty() && best_) optimize();
    return best_ ? "" : reason;
  }

 private:
  struct Best {
    Shape shape;
    Rational rate;
    double constant;
    double work;
    bool follows_limit;
  };

  /// A small mu or rho shows only after very many steps, and a proof that is scaled for those can fail. So the first
  /// attempt is without them.
  std::string prove_method(const std::shared_ptr<const TimedMethod>& method) {
    const std::string reason = prove_scaled(method, false);
    return method->setting.mu > 0 || method->setting.rho > 0 ? prove_scaled(method, true) : reason;
  }

  /// From the highest rate down, and in larger strides after the first few.
  std::string prove_scaled(const std::shared_ptr<const TimedMethod>& method, bool narrow) {
    constexpr int close_orders = 4;
    const double most_failed_work = best_ ? 1 : 6e9;
    ShapeFinder finder(method, narrow, tangent_, search_.progress);
    const int highest = finder.highest_order();
    if (search_.optimized.empty()) search_.note_linear_rate(method->clock.rate(std::max(highest, 0)));
    if (highest <= 0) return "its error does not fall in a simulation of 10^10 steps on " + finder.slowest_problem();
    for (int order = highest, tried = 1; order > 0; order = ++tried < close_orders ? order - 1 : order / 2) {
      if (best_ && method->clock.rate(order) < best_->rate) break;
      failed_work_ = 0;
      for (std::size_t next = 0; failed_work_ < most_failed_work;) {
        const std::vector<TunedShape> shapes = finder.next_shapes(order, next);
        if (shapes.empty()) break;
        if (std::ranges::count_if(shapes, [&](const TunedShape& each) { return prove_shape(each); }) > 0) return "";
      }
    }
    return no_invariant;
  }

  [[nodiscard]] ShapeTuning tuning(std::size_t invariants, bool with_head) const {
    return {invariants, with_head, work_of_tuning_kappas, {}, search_.method_with, search_.progress};
  }

  /// Whether it has a proof, be that the best or not.
  bool prove_shape(const TunedShape& one) {
    auto [constant, work] = prove(one.shape, best_ ? work_of_better_proof : work_of_needed_proof);
    // The limit does not see what the first steps cost, and where they decide, κ must suit them.
    const bool follows_limit = constant < 1.02 * one.estimate;
    const bool affords_head = !follows_limit && 5 * work < work_of_tuning_kappas;
    Shape shape = one.shape;
    if (shape.kappas.front() > 0) {
      if (!follows_limit && work > 0) {
        if (!isfinite(constant)) shape.kappas.front() /= 2;
        if (affords_head) shape = tuned(shape, tuning(1, true)).shape;
        if (shape.kappas != one.shape.kappas)
          constant = std::min(constant, prove(shape, work_of_better_proof).constant);
      }
      const bool with_head = affords_head && 5 * most_invariants * work < work_of_tuning_kappas;
      const TunedShape several = tuned(shape, tuning(most_invariants, with_head));
      if (several.estimate < 0.998 * constant)
        constant = std::min(constant, prove(several.shape, work_of_better_proof).constant);
    }
    if (!isfinite(constant)) {
      constant = prove(shape.refined(), 2 * work_of_finer_proof).constant;
    } else if (best_->constant == constant && !best_->follows_limit) {
      if (const std::optional<Shape> smaller = best_->shape.scaled_for(constant)) prove(*smaller, work_of_finer_proof);
      prove(best_->shape.refined(), work_of_finer_proof);
    }
    if (!isfinite(constant)) failed_work_ += 2 * work + work_of_finer_proof;
    return isfinite(constant);
  }

  Shape::Estimate prove(const Shape& shape, double most_work) {
    auto [proof, work] = shape.prove(search_.progress, most_work);
    if (!proof) return {infinity<double>(), work};
    const Rational rate = shape.method().clock.rate(proof->order);
    const double constant = proof->constant.get_d();
    // A larger proof takes longer to check, and must be worth that.
    const bool is_larger = best_ && work > 1.2 * best_->work;
    if (!best_ || rate > best_->rate ||
        (rate == best_->rate && constant < (is_larger ? 0.9995 : 1) * best_->constant)) {
      best_ = {shape, rate, constant, work, constant < 1.02 * shape.estimate(false).constant};
      search_.take(shape.method(), std::move(*proof));
    }
    return {constant, work};
  }

  /// Changes one parameter at a time, for a better rate. The largest factors are only for finding any.
  void find_start(const TimedMethod& asked) {
    for (const double factor : {3.0, 1 / 3.0, 10.0, 0.1, 100.0, 0.01, 1e4, 1e-4}) {
      for (const std::string& name : search_.optimized) {
        if (best_ && (best_->rate == 1 || std::max(factor, 1 / factor) > 20)) return;
        try {
          const auto method =
              search_.method_with({{name, short_decimal_near(asked.parameters.at(name).get_d() * factor, 4)}});
          const int order = ShapeFinder(method, true, tangent_, search_.progress).highest_order();
          if (order > 2 * method->clock.degree * (best_ ? best_->rate : 0)) prove_method(method);
        } catch (const Unprovable&) {
          continue;
        }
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
      const double constant = prove(found.shape, work_of_better_proof).constant;
      if (!with_head && constant < 1.02 * found.estimate) return;
      best_->follows_limit = false;
      if (with_head) prove_shape(tuned(found.shape, tuning(1, false)));
    }
  }

  const RateSearch& search_;
  bool tangent_;
  std::optional<Best> best_;
  double failed_work_ = 0;  // of the shapes for one rate that gave no proof
};

}  // namespace

std::string search_rate(const RateSearch& search, bool tangent) { return Prover(search, tangent).run(); }

}  // namespace halpern::detail::rates
