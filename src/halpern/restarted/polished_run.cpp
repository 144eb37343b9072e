#include "halpern/restarted/polished_run.hpp"

namespace halpern::detail {
namespace {

// All of these are heuristic. Work is counted in multiplications of doubles.

/// About a millisecond, which any run can spare.
constexpr double spare_work = 1e6;
/// What one factorisation, the sharpening, and the search for rays may each cost, as a share of the iteration's work.
constexpr double factor_share = 1.0 / 8;
constexpr double sharpening_share = 1.0 / 8;
constexpr double ray_share = 1.0 / 4;
/// A polisher that is stuck goes without its income for this share of the run so far, so that futile tries thin out.
constexpr double idle_share = 1.0 / 4;

/// A run is long after some 50 ms.
constexpr double long_run = 5e7;

/// A small problem needs no central path. Another's is planned after these steps, which take about as long.
constexpr double least_variables_for_path = 65;
constexpr double steps_before_path = 32;
/// The iteration seldom ends within so many steps, so a path that costs less is followed at once, with this multiple of
/// the iteration's work. A dearer one gets less, and waits until the iteration has spent a share of the excess.
constexpr double steps_worth_a_path = 5000;
constexpr double path_share = 12;
constexpr double wait_share = 1.0 / 3;

/// A look at a point costs about so many steps; fewer in MPFR, whose steps do not gain from vector instructions.
template <Scalar T>
constexpr double steps_a_look = std::same_as<T, double> ? 16 : 4;
/// So looks are at least this far apart, and further as the run grows: by a third of it while the error is more than
/// ten times the tolerance, and else by a sixteenth, which is the most that the run can overshoot.
constexpr Steps least_steps_between_looks = 64;
constexpr double far_from_tolerance = 10;
constexpr Steps looks_when_far = 3;
constexpr Steps looks_when_near = 16;

/// A polisher whose best is this much worse than the iterate has fallen behind, and starts again from there.
constexpr double polisher_lag = 100;
/// Sharpening ends here, where a double has no more to give, or after these Newton steps.
constexpr double sharp_error = 1e-14;
constexpr int most_sharpening_steps = 24;
/// The central path gains two or three digits a step near its end, and goes on for these few.
constexpr int sharpening_path_steps = 3;
constexpr double sharp_path_answer = 1e-11;

/// A point is still on the move after so many steps in a row that each shift it by more than the tolerance, and do not
/// halve its error.
constexpr int telling_moves = 4;
/// Unless its error is within this factor of rounding, or the data's own digits explain it. Either moves a point
/// freely among many solutions.
constexpr double clear_of_rounding = 1000;

/// The work to wait for before a polisher is made. For dense data it takes some 30 times their memory, and a dense
/// factorisation a step; so in double it waits for a few of those, and large data get none.
template <Scalar T>
double opening_price(const typename Structure<T>::Profile& profile, double step_work) {
  constexpr double most_dense_entries = 4e6;

  constexpr double work_to_copy_an_entry = 1000;
  constexpr double factorisations = 5;
  const double entries = profile.dense_rows * profile.dense_columns;
  if (entries > most_dense_entries) return infinity<double>();
  constexpr double first_steps_in_mpfr = 4;  // the run in double has taken the others
  if (!std::same_as<T, double>) return std::min(profile.first_steps, first_steps_in_mpfr) * step_work;
  return profile.first_steps * step_work +
         entries * (work_to_copy_an_entry + factorisations * std::min(profile.dense_rows, profile.dense_columns));
}

}  // namespace

template <Scalar T>
PolishedRun<T>::PolishedRun(const Problem<T>& problem, const RestartedSettings<T>& settings, const Vector<T>& start)
    : problem_(problem),
      structure_(structure_of(problem)),
      profile_(structure_->profile()),
      iteration_(structure_->scheme(settings.L, settings.kernel == Kernel::tuned), start),
      judge_(problem, settings),
      step_work_(iteration_.scheme().work() * work_per_operation<T>()),
      price_(opening_price<T>(profile_, step_work_)),
      candidate_(start),
      path_due_(std::same_as<T, double> && profile_.variables >= least_variables_for_path
                    ? steps_before_path * step_work_
                    : infinity<double>()) {
  iterate_error_ = judge_.examine_point(start);
  if (judge_.conclusion()) sharpen();
}

template <Scalar T>
void PolishedRun<T>::advance(Steps count) {
  for (Steps done = 0; done < count && !conclusion(); ++done) {
    iteration_.step();
    if (steps() >= next_look_) look();
    if (work() >= path_due_ && !conclusion()) follow_path();
    credit_ += polisher_share() * step_work_;
    while (credit_ >= price_ && !conclusion()) polish();
    if (conclusion() == Status::converged) sharpen();
  }
}

template <Scalar T>
void PolishedRun<T>::look() {
  const Vector<T> z = iteration_.point();
  iterate_error_ = judge_.examine_point(z);
  const bool far = iterate_error_ > far_from_tolerance * judge_.tolerance() && !profile_.drifts;
  next_look_ = steps() + std::max(least_steps_between_looks, steps() / (far ? looks_when_far : looks_when_near));
  if (iterate_error_ <= judge_.least_error()) best_is_polished_ = false;
  if (judge_.least_error() < milestone_ / 2) {
    milestone_ = judge_.least_error();
    last_progress_ = steps();
  }
  if (!conclusion()) examine_drift(iteration_.anchor(), z);
  if (polisher_lag * iterate_error_ < polisher_error_) seeded_ = false;
}

template <Scalar T>
double PolishedRun<T>::polisher_share() const {
  // Where the central path has failed, the polisher is the best hope.
  if (path_work_ > 0) return path_ ? 0 : profile_.polisher_share;
  const bool lags =
      std::same_as<T, double> && !best_is_polished_ && (path_ || profile_.polisher_share * work() > long_run);
  return profile_.polisher_share * (lags ? profile_.lagging_part : 1);
}

template <Scalar T>
T PolishedRun<T>::examine_candidate(const Vector<T>& z) {
  const T least_before = judge_.least_error();
  T error = judge_.examine_point(z);
  if (error < least_before) best_is_polished_ = true;
  return error;
}

template <Scalar T>
void PolishedRun<T>::follow_path() {
  if (!path_) {
    path_ = structure_->central_path();
    path_due_ = path_ ? wait_share * (path_->forecast() - steps_worth_a_path * step_work_) : infinity<double>();
    if (isinf(path_due_)) path_.reset();
    return;
  }
  const CentralPath::Progress progress = path_->step();
  path_work_ += progress.work;
  path_is_sharp_ = progress.sharp;
  const double dearness = std::max(1.0, path_->forecast() / (steps_worth_a_path * step_work_));
  path_due_ = progress.finished ? infinity<double>() : work() + progress.work * sqrt(dearness) / path_share;
  for (const Vector<double>& z : progress.candidates) {
    const T least_before = judge_.least_error();
    if (examine_candidate(convert<T>(z)) < least_before) {
      path_weight_ = path_->weight();
      seeded_ = false;
    }
    if (conclusion()) break;
  }
  if (progress.runaway && !conclusion()) examine_drift(problem_.start(), convert<T>(*progress.runaway));
  if (progress.finished) path_.reset();
}

template <Scalar T>
void PolishedRun<T>::seed_polisher(const Vector<T>& z) {
  polisher_->seed(z, path_weight_ > 0 ? std::exchange(path_weight_, 0) : iteration_.weight());
}

template <Scalar T>
void PolishedRun<T>::polish() {
  if (!polisher_) {
    polisher_ = structure_->polisher();
    price_ = polisher_ ? 0 : infinity<double>();
    return;
  }
  if (!seeded_) {
    candidate_ = path_weight_ > 0 ? judge_.best() : iteration_.point();
    polisher_error_ = path_weight_ > 0 ? judge_.least_error() : iterate_error_;
    seed_polisher(candidate_);
    seeded_ = true;
  }

  auto progress = polisher_->step(std::min(most_factor_work, spare_work + factor_share * (work() + path_work_)));
  credit_ -= progress.work;
  price_ = progress.work + step_work_;
  if (progress.candidate) {
    polisher_error_ = std::min(polisher_error_, examine_candidate(*progress.candidate));
    examine_drift(candidate_, *progress.candidate);
    candidate_ = std::move(*progress.candidate);
    credit_ -= steps_a_look<T> * step_work_;
  }
  if (progress.stuck) {
    seeded_ = false;
    credit_ = std::min(credit_, 0.0) - polisher_share() * idle_share * work();
  }
}

template <Scalar T>
void PolishedRun<T>::sharpen() {
  for (int k = 0; k < sharpening_path_steps && path_ && path_weight_ > 0 && judge_.least_error() > sharp_path_answer;
       ++k)
    follow_path();
  // The path has then gone down any slope that the polisher could find, whose own ordering would cost a tenth of the
  // run.
  if (path_is_sharp_ && path_weight_ > 0 && path_work_ > long_run && 100 * judge_.least_error() <= judge_.tolerance())
    return;
  double budget = profile_.sharpening_work + sharpening_share * (work() + path_work_);
  // The family's own allowance is for finding a slope, and none is left to find within the data's rounding.
  const auto reserve = [&] {
    return judge_.least_error() < 10 * profile_.infeasible_margin ? profile_.sharpening_work - spare_work : 0;
  };
  if (!std::same_as<T, double> || price_ > budget || judge_.least_error() <= sharp_error) return;
  if (!polisher_) polisher_ = structure_->polisher();
  if (!polisher_) return;
  if (!best_is_polished_ || path_weight_ > 0) seed_polisher(judge_.best());
  seeded_ = false;
  Vector<T> last = judge_.best();
  T last_error = judge_.least_error();
  int moves = 0;
  for (int k = 0; k < most_sharpening_steps && budget > reserve() && judge_.least_error() > sharp_error; ++k) {
    auto progress = polisher_->step(budget);
    budget -= progress.work + steps_a_look<T> / 2 * step_work_;
    if (progress.candidate) {
      const T error = judge_.examine_point(*progress.candidate);
      const bool moving = error > last_error / 2 && error < 2 * last_error &&
                          norm(*progress.candidate - last) > judge_.tolerance() * norm(last);
      moves = moving ? moves + 1 : 0;
      const auto explained = [&] {
        return problem_.nearly_monotone() ||
               error < clear_of_rounding * judge_.error_floor() + 10 * profile_.infeasible_margin;
      };
      if (moving && explained()) return;
      if (moving) budget += progress.work;  // a doubt is worth settling
      if (moves == telling_moves) return judge_.distrust();
      last = std::move(*progress.candidate);
      last_error = error;
    }
    if (progress.stuck) return;
  }
}

template <Scalar T>
void PolishedRun<T>::examine_drift(const Vector<T>& from, const Vector<T>& to) {
  if (ray_work_ <= spare_work + ray_share * (work() + path_work_)) ray_work_ += judge_.examine_drift(from, to);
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
bool PolishedRun<T>::needs_more_bits() const {
  const T floor = judge_.error_floor();
  return (2 * floor > judge_.tolerance() || stalled()) && judge_.least_error() <= clear_of_rounding * floor;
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
  if (tape.restoring()) polisher_ = polishing ? structure_->polisher() : nullptr;
  if (polisher_) polisher_->transfer(tape);
}

template <Scalar T>
void PolishedRun<T>::transfer_additions(StateTape& tape) {
  judge_.transfer_additions(tape);
  bool has_path = path_ != nullptr;
  tape(has_path, path_due_, path_work_, path_weight_, path_is_sharp_);
  if (tape.restoring()) path_ = has_path ? structure_->central_path() : nullptr;
  if (path_) path_->transfer(tape);
}

template class PolishedRun<double>;
template class PolishedRun<BigFloat>;

}  // namespace halpern::detail
