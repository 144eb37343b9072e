#pragma once

#include "halpern/refine/polisher.hpp"
#include "halpern/restarted/judge.hpp"
#include "halpern/restarted/restarted_halpern.hpp"

namespace halpern::detail {

/// The restarted iteration in one precision, with two helpers beside it that never change it. The polisher starts from
/// the iteration's point and may spend a multiple of what the iteration has spent, which limits the loss where it is of
/// no use. The central path has a known cost, and is followed once the iteration has had its chance.
template <Scalar T>
class PolishedRun final : public TapedRun<T> {
 public:
  PolishedRun(const Problem<T>& problem, const RestartedSettings<T>& settings, const Vector<T>& start);

  void advance(Steps count) override;

  /// The iteration's, unless a better one has been seen than it had at the last look.
  [[nodiscard]] Vector<T> point() const override;
  [[nodiscard]] Steps steps() const override { return iteration_.steps(); }
  [[nodiscard]] Steps oracle_calls() const override { return steps() * iteration_.scheme().oracle_calls(); }
  [[nodiscard]] std::string kernel() const override;
  [[nodiscard]] std::optional<Status> conclusion() const override { return judge_.conclusion(); }
  [[nodiscard]] Vector<T> ray() const override { return judge_.ray(); }
  void transfer(StateTape& tape) override;
  void transfer_additions(StateTape& tape);

  [[nodiscard]] const Vector<T>& best() const { return judge_.best(); }
  /// Heuristic: whether the least error has not halved in the last three quarters of the run.
  [[nodiscard]] bool stalled() const { return steps() > 1000 + 4 * last_progress_; }
  /// Whether rounding is what keeps the error above the tolerance.
  [[nodiscard]] bool needs_more_bits() const;
  /// What the iteration has spent.
  [[nodiscard]] double work() const { return static_cast<double>(steps()) * step_work_; }

  /// The step at which the least error last halved.
  [[nodiscard]] Steps last_progress() const { return last_progress_; }
  /// Checks a ray that was found elsewhere.
  void examine_ray(const Vector<T>& ray);

 private:
  void look();
  /// The polisher's work, as a multiple of the iteration's.
  [[nodiscard]] double polisher_share() const;
  void polish();
  void seed_polisher(const Vector<T>& z);
  void follow_path();
  /// Returns its error.
  T examine_candidate(const Vector<T>& z);
  /// Once the tolerance is met, a few more Newton steps are taken if they are cheap. They often give every digit. If
  /// they keep moving the point instead, it lies on a slope too gentle for the error to show, and is no answer.
  void sharpen();
  void examine_drift(const Vector<T>& from, const Vector<T>& to);

  const Problem<T>& problem_;
  std::shared_ptr<const Structure<T>> structure_;
  typename Structure<T>::Profile profile_;
  RestartedHalpern<T> iteration_;
  Judge<T> judge_;
  double step_work_;
  Steps next_look_ = 32;
  T iterate_error_ = infinity<T>();
  T milestone_ = infinity<T>();
  Steps last_progress_ = 0;
  double ray_work_ = 0;

  std::unique_ptr<Polisher<T>> polisher_;
  double credit_ = 0;  // the work that the polisher may still spend
  double price_;       // the credit that it waits for
  bool seeded_ = false;
  bool best_is_polished_ = false;
  Vector<T> candidate_;
  T polisher_error_ = infinity<T>();  // the least since its seed

  std::unique_ptr<CentralPath> path_;  // null before it is planned, and after its end
  double path_due_;                    // the iteration's work at its next step
  double path_work_ = 0;
  bool path_is_sharp_ = false;
  double path_weight_ = 0;  // positive once the path has given the best point, until the polisher takes it
};

}  // namespace halpern::detail
