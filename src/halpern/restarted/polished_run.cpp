#include "halpern/restarted/polished_run.hpp"

namespace halpern::detail {
namespace {

template <Scalar T>
std::unique_ptr<Scheme<T>> scheme_for(const Problem<T>& problem, const RestartedSettings<T>& settings) {
  if (const auto* game = dynamic_cast<const MatrixGame<T>*>(&problem)) {
    return game_scheme(*game, settings.kernel == Kernel::tuned);
  }
  if (const auto* program = dynamic_cast<const Program<T>*>(&problem)) return program_scheme(*program);
  if (const auto* regression = dynamic_cast<const RobustLeastSquares<T>*>(&problem)) {
    return regression_scheme(*regression);
  }
  return extragradient_scheme(problem, settings.L);
}

template <Scalar T>
std::unique_ptr<Polisher<T>> polisher_for(const Problem<T>& problem) {
  if (const auto* game = dynamic_cast<const MatrixGame<T>*>(&problem)) return game_polisher(*game);
  if (const auto* program = dynamic_cast<const Program<T>*>(&problem)) return program_polisher(*program);
  if (const auto* affine = dynamic_cast<const AffineProblem<T>*>(&problem)) return affine_polisher(*affine);
  const auto* regression = dynamic_cast<const RobustLeastSquares<T>*>(&problem);
  return regression ? regression_polisher(*regression) : nullptr;
}

/// The work to wait for before a polisher is made. For dense data it takes some 30 times their memory, and a dense
/// factorisation a step; so in double it waits for a few of those, and large data get none.
template <Scalar T>
double opening_price(const Problem<T>& problem, double step_work) {
  constexpr double most_dense_entries = 4e6;
  double rows = 0;
  double columns = 0;
  const auto note = [&](const Matrix<T>& dense) {
    rows = static_cast<double>(dense.rows());
    columns = static_cast<double>(dense.cols());
  };
  if (const auto* game = dynamic_cast<const MatrixGame<T>*>(&problem)) note(game->payoff());
  if (const auto* regression = dynamic_cast<const RobustLeastSquares<T>*>(&problem)) {
    note(regression->examples());
    columns += rows;
  }
  const auto* affine = dynamic_cast<const AffineProblem<T>*>(&problem);
  if (const auto* dense = affine ? std::get_if<Matrix<T>>(&affine->matrix()) : nullptr) note(*dense);
  if (rows * columns > most_dense_entries) return infinity<double>();
  if (!std::same_as<T, double>) return 4 * step_work;
  return 200 * step_work + rows * columns * (1000 + 5 * std::min(rows, columns));
}

/// Heuristic. On a program the polisher converges from any seed, and is usually the first to finish.
template <Scalar T>
double polisher_share(const Problem<T>& problem) {
  return dynamic_cast<const Program<T>*>(&problem) ? 3 : 1;
}

}  // namespace

template <Scalar T>
PolishedRun<T>::PolishedRun(const Problem<T>& problem, const RestartedSettings<T>& settings, const Vector<T>& start)
    : problem_(problem),
      iteration_(scheme_for(problem, settings), start),
      judge_(problem, settings),
      step_work_(iteration_.scheme().work() * work_per_operation<T>()),
      price_(opening_price(problem, step_work_)),
      candidate_(start) {
  iterate_error_ = judge_.examine_point(start);
}

template <Scalar T>
void PolishedRun<T>::advance(Steps count) {
  const double income = polisher_share(problem_) * step_work_;
  for (Steps done = 0; done < count && !conclusion(); ++done) {
    iteration_.step();
    if (steps() >= next_look_) look();
    credit_ += income;
    while (credit_ >= price_ && !conclusion()) polish();
    if (conclusion() == Status::converged) sharpen();
  }
}

template <Scalar T>
void PolishedRun<T>::look() {
  const Vector<T> z = iteration_.point();
  iterate_error_ = judge_.examine_point(z);
  // A look costs ten or twenty steps. Far from the tolerance it can find only a ray.
  const bool idle = iterate_error_ > 10 * judge_.tolerance() && !dynamic_cast<const Program<T>*>(&problem_);
  next_look_ = steps() + std::max<Steps>(64, steps() / (idle ? 3 : 16));
  if (iterate_error_ <= judge_.least_error()) best_is_polished_ = false;
  if (judge_.least_error() < milestone_ / 2) {
    milestone_ = judge_.least_error();
    last_progress_ = steps();
  }
  examine_drift(iteration_.anchor(), z);
  // Heuristic: a polisher that has fallen far behind starts again from here.
  if (iterate_error_ < 0.01 * polisher_error_) seeded_ = false;
}

template <Scalar T>
void PolishedRun<T>::polish() {
  if (!polisher_) {
    polisher_ = polisher_for(problem_);
    price_ = polisher_ ? 0 : infinity<double>();
    return;
  }
  if (!seeded_) {
    candidate_ = iteration_.point();
    polisher_->seed(candidate_, iteration_.weight());
    polisher_error_ = iterate_error_;
    seeded_ = true;
  }
  const double spent = static_cast<double>(steps()) * step_work_;
  auto progress = polisher_->step(std::min(most_factor_work, 1e6 + spent / 8));
  credit_ -= progress.work;
  price_ = progress.work + step_work_;
  if (progress.candidate) {
    const T least_before = judge_.least_error();
    const T error = judge_.examine_point(*progress.candidate);
    if (error < least_before) best_is_polished_ = true;
    polisher_error_ = std::min(polisher_error_, error);
    examine_drift(candidate_, *progress.candidate);
    candidate_ = std::move(*progress.candidate);
    credit_ -= (std::same_as<T, double> ? 16 : 4) * step_work_;
  }
  if (progress.stuck) {
    seeded_ = false;
    credit_ = std::min(credit_, 0.0) - polisher_share(problem_) * spent / 4;
  }
}

template <Scalar T>
void PolishedRun<T>::sharpen() {
  constexpr int most_rounds = 12;
  double budget = 1e6 + static_cast<double>(steps()) * step_work_ / 8;
  if (!std::same_as<T, double> || price_ > budget) return;
  if (!polisher_) polisher_ = polisher_for(problem_);
  if (!polisher_) return;
  if (!best_is_polished_) polisher_->seed(judge_.best(), iteration_.weight());
  seeded_ = false;
  for (int k = 0; k < most_rounds && budget > 0 && judge_.least_error() > 1e-14; ++k) {
    const auto progress = polisher_->step(budget);
    budget -= progress.work + 8 * step_work_;
    if (progress.candidate) judge_.examine_point(*progress.candidate);
    if (progress.stuck) return;
  }
}

template <Scalar T>
void PolishedRun<T>::examine_drift(const Vector<T>& from, const Vector<T>& to) {
  if (ray_work_ <= 1e6 + static_cast<double>(steps()) * step_work_ / 4) ray_work_ += judge_.examine_drift(from, to);
}

template <Scalar T>
void PolishedRun<T>::examine_ray(const Vector<T>& ray) {
  // A ray is added to the point only to be subtracted again, so it must not be lost in the point's rounding.
  const Vector<T> from = point();
  const T length = 1 + norm(from);
  Vector<T> to = from;
  for (Index k = 0; k < to.size(); ++k) to[k] += length * ray[k];
  judge_.examine_drift(from, to);
}

template <Scalar T>
Vector<T> PolishedRun<T>::point() const {
  const bool use_best = steps() == 0 || best_is_polished_ || conclusion() == Status::converged;
  return use_best ? judge_.best() : iteration_.point();
}

template <Scalar T>
std::string PolishedRun<T>::kernel() const {
  return iteration_.scheme().name() + (best_is_polished_ ? "+newton" : "");
}

template <Scalar T>
void PolishedRun<T>::transfer(StateTape& tape) {
  iteration_.transfer(tape);
  judge_.transfer(tape);
  bool polishing = polisher_ != nullptr;
  tape(next_look_, iterate_error_, milestone_, last_progress_, ray_work_);
  tape(polishing, credit_, price_, seeded_, best_is_polished_, candidate_, polisher_error_);
  if (tape.restoring()) polisher_ = polishing ? polisher_for(problem_) : nullptr;
  if (polisher_) polisher_->transfer(tape);
}

template class PolishedRun<double>;
template class PolishedRun<BigFloat>;

}  // namespace halpern::detail
