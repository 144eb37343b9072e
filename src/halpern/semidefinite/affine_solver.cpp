#include <numeric>

#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/semidefinite/frontal_factor.hpp"
#include "halpern/semidefinite/scaled_group.hpp"

namespace halpern::detail::semidefinite {
namespace {

/// Half the unknowns' squares are added to the objective, times ridge + mu · ridge_of_barrier. That keeps those bounded
/// which would cost nothing, and the Schur matrix from losing its digits to them.
constexpr double ridge = 1e-12;
constexpr double ridge_of_barrier = 1e-4;

/// Mehrotra's predictor and corrector, from a start that need not be feasible.
class AffineSolver {
 public:
  explicit AffineSolver(const AffineProgram& program)
      : objective_(program.objective),
        groups_(program.groups.begin(), program.groups.end()),
        parts_(groups_.size()),
        factor_(program),
        y_(Vector<double>::Zero(program.unknowns)) {
    for (const AffineGroup& group : program.groups) {
      order_ += std::accumulate(group.sizes.begin(), group.sizes.end(), 0);
      work_ += static_cast<double>(group.coefficients.size());
    }
  }

  AffineSolution solve(const Settings& settings, double least_scale) {
    constexpr int most_iterations = 120;
    constexpr int patience = 15;
    constexpr double hopeless = 1e7;
    AffineSolution best;
    double least_merit = infinity<double>();
    for (int iteration = 0, last_gain = 0; iteration < most_iterations && iteration - last_gain < patience;
         ++iteration) {
      if (!scale()) break;
      const double gap = sum_of(&ScaledGroup::complementarity);
      const double value = y_[objective_];
      const bool feasible = std::ranges::all_of(groups_, &ScaledGroup::is_feasible);
      if (feasible && value < best.value) std::tie(best.value, best.unknowns) = std::pair(value, y_);
      const double allowed = settings.tolerance * std::max(abs(value), least_scale);
      if (settings.progress) settings.progress(iteration, settings.tolerance * gap / allowed);
      const double dual = sum_of(&ScaledGroup::dual_value);
      if (feasible && gap < allowed && (abs(value - dual) < 2 * allowed || gap < allowed / 30)) break;
      if (!isfinite(gap) || (dual > hopeless && best.unknowns.size() == 0)) break;
      if (const double merit = gap + infeasibility_ * order_; merit < 0.9 * least_merit || dual > 2 * highest_dual_)
        std::tie(least_merit, last_gain, highest_dual_) = std::tuple(merit, iteration, std::max(dual, highest_dual_));
      step(gap);
    }
    for (const ScaledGroup& group : groups_) best.duals.push_back(group.dual());
    return best;
  }

 private:
  template <class Work>
  void for_each_group(double passes, const Work& work) {
    throw_if_interrupted();
    share_range(std::ssize(groups_), passes * work_, [&](Index first, Index end) {
      for (Index k = first; k < end; ++k) work(groups_[k], k);
    });
  }

  [[nodiscard]] double sum_of(const std::function<double(const ScaledGroup&)>& part) const {
    double sum = 0;
    for (const ScaledGroup& group : groups_) sum += part(group);
    return sum;
  }

  bool scale() {
    std::atomic<bool> definite = true;
    for_each_group(30, [&](ScaledGroup& group, Index k) {
      if (!group.scale(y_, parts_[k])) definite = false;
    });
    return definite;
  }

  /// Each round solves for what the last has left of the dual's equations.
  void find_direction(double mu, bool corrects) {
    for_each_group(1, [&](ScaledGroup& group, Index /*k*/) { group.aim(mu, corrects); });
    dy_.setZero(y_.size());
    for (int round = 0; round < (corrects ? 2 : 1); ++round) {
      Vector<double> excess = -(ridge + mu * ridge_of_barrier) * y_ - shift_ * dy_;
      excess[objective_] -= 1;
      for (const ScaledGroup& group : groups_) group.add_dual_sums(excess);
      dy_ += factor_.solve(std::move(excess));
      for_each_group(1, [&](ScaledGroup& group, Index /*k*/) { group.follow(dy_); });
    }
  }

  ScaledGroup::Steps steps(double share) {
    std::vector<ScaledGroup::Steps> each(groups_.size());
    for_each_group(2, [&](const ScaledGroup& group, Index k) { each[k] = group.longest_steps(); });
    ScaledGroup::Steps least{1, 1};
    for (const auto& [X, Z] : each) least = {std::min(least.X, share * X), std::min(least.Z, share * Z)};
    return least;
  }

  void step(double gap) {
    shift_ = ridge + gap / order_ * ridge_of_barrier;
    factor_.factorize(parts_, shift_);
    find_direction(0, false);
    const ScaledGroup::Steps trial = steps(1);
    const double reached = sum_of([&](const ScaledGroup& group) { return group.complementarity_after(trial); });
    find_direction(gap / order_ * std::clamp(square(reached / gap), 0.05, 1.0), true);
    const ScaledGroup::Steps taken = steps(0.9);
    for_each_group(2, [&](ScaledGroup& group, Index /*k*/) { group.move(taken); });
    y_ += taken.Z * dy_;
    infeasibility_ *= 1 - taken.Z;
  }

  int objective_;
  std::vector<ScaledGroup> groups_;
  std::vector<Matrix<double>> parts_;
  FrontalFactor factor_;
  Vector<double> y_, dy_;
  double order_ = 0;          // of the cone
  double work_ = 0;           // of a pass over the coefficients
  double infeasibility_ = 1;  // the share that is left of the start's
  double highest_dual_ = 1;
  double shift_ = 0;
};

}  // namespace

AffineSolution solve(const AffineProgram& program, const Settings& settings, double least_scale) {
  return AffineSolver(program).solve(settings, least_scale);
}

}  // namespace halpern::detail::semidefinite
