#include "halpern/restarted/judge.hpp"

#include "halpern/measures/stopping_error.hpp"

namespace halpern::detail {

template <Scalar T>
Judge<T>::Judge(const Problem<T>& problem, RestartedSettings<T> settings)
    : problem_(&problem),
      settings_(std::move(settings)),
      best_(problem.start()),
      ray_(Vector<T>::Zero(problem.size())) {}

template <Scalar T>
T Judge<T>::examine_point(const Vector<T>& z) {
  if (!all_finite(z)) return infinity<T>();
  T error = stopping_error(*problem_, z, settings_.L);
  if (error < least_error_) {
    least_error_ = error;
    best_ = z;
  }
  return isnan(error) ? infinity<T>() : error;
}

template <Scalar T>
double Judge<T>::examine_drift(const Vector<T>& from, const Vector<T>& to) {
  const auto* program = dynamic_cast<const Program<T>*>(problem_);
  if (!program || conclusion()) return 0;
  if (!rays_) rays_ = std::make_unique<Rays>(*program);
  Vector<T> drift = to;
  for (Index k = 0; k < drift.size(); ++k) drift[k] -= from[k];

  double work = 0;
  const auto finds = [&](RaySearch<T>& search) {
    auto finding = search.examine(drift, from);
    work += finding.work;
    if (finding.ray) ray_ = std::move(*finding.ray);
    return finding.ray.has_value();
  };
  infeasible_ = finds(rays_->farkas);
  improving_ = !infeasible_ && finds(rays_->improving);
  return work;
}

template <Scalar T>
std::optional<Status> Judge<T>::conclusion() const {
  if (infeasible_) return Status::infeasible;
  if (improving_) return Status::unbounded;
  return least_error_ <= settings_.tolerance ? std::optional(Status::converged) : std::nullopt;
}

template class Judge<double>;
template class Judge<BigFloat>;

}  // namespace halpern::detail
