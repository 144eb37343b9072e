#pragma once

#include "halpern/methods/scaled/scaled_storm.hpp"
#include "halpern/methods/step_control.hpp"
#include "halpern/methods/stepper.hpp"
#include "halpern/problems/shared_sample.hpp"
#include "halpern/problems/sparse_samples.hpp"

namespace halpern {

/// The schedule that `adaptive` has unless told otherwise. H = 0 asks it to find its own steps.
template <Scalar T>
Schedule<T> adaptive_schedule() {
  return {T(3), T(1), T(0), T(1) / 2};
}

namespace detail {

/// The schedule without its H, which StepControl supplies.
template <Scalar T>
Schedule<T> with_unit_H(Schedule<T> schedule) {
  require_nonnegative("H", schedule.H);
  schedule.H = T(1);
  return schedule;
}

template <Scalar T>
bool leaves_all_open(const Schedule<T>& schedule) {
  const Schedule<T> usual = adaptive_schedule<T>();
  return schedule.H == 0 && schedule.a == usual.a && schedule.c == usual.c && schedule.power == usual.power;
}

/// Whether the samples are the library's own, of data. They are then affine in z, and their extremes are known.
template <Scalar T>
bool samples_data(const Oracle<T>& oracle) {
  const std::string_view kind = oracle.name().substr(0, oracle.name().find('+'));
  const auto is_named = [&](OracleKind built_in) { return kind == name_of(built_in); };
  return oracle.problem().form().affine &&
         std::ranges::any_of(std::array{OracleKind::exact, OracleKind::uniform, OracleKind::weighted}, is_named);
}

}  // namespace detail

/// Algorithm 2 with an anchor that moves, and steps that it finds for itself. On a function of the user's it takes
/// those of ScaledStorm, and returns an average. On the library's samples of data, or with a part of the schedule
/// given, it takes the following cheaper ones, for which there are kernels. Their state is (z_t, z_{t−1}, v_{t−1}, the
/// anchor w, the StepControl's), and each block b of a product r has a step.
///
/// Problem:    Assumptions 1.1, 1.2 and 3.1, with no constant known.
/// Recurrence: w = z_t if t is 8, 16, 32, …, and at first z₀;
///             v_t = G̃(z_t, ξ_t) + (1 − α_t)(v_{t−1} − G̃(z_{t−1}, ξ_t)), from v_0 = G̃(z_0, ξ_0);
///             z_{t+1} = prox_{η r}((1 − β_t) z_t + β_t w − η v_t) on block b, with η = 1/(H_b (t + a)^power).
/// Guarantee:  none where the H_b are estimated.
template <Scalar T>
class Adaptive final : public Stepper<T> {
 public:
  explicit Adaptive(const Oracle<T>& oracle, const Schedule<T>& schedule = adaptive_schedule<T>())
      : Adaptive(oracle.problem(), schedule, !detail::samples_data(oracle), oracle.overshoots()) {
    oracle_ = &oracle;
    at_current_ = at_previous_ = oracle.problem().start();
    sparse_ = oracle.sparse();
    if (sparse_) read_weights_ = sparse_->read_weights();
  }

  /// Without an oracle there is no `step`, only `tell`.
  Adaptive(const Problem<T>& problem, const Schedule<T>& schedule) : Adaptive(problem, schedule, true, {}) {}

  void step(const Sample& sample) override {
    if (!oracle_) throw InputError("this stepper has no oracle; tell it the evaluations");
    if (!all_finite(this->point())) return this->count_step();  // it has diverged, which is not the oracle's fault
    oracle_->evaluate(this->point(), sample, at_current_);
    if (this->steps() > 0) oracle_->evaluate(previous_point(), sample, at_previous_);
    reads_.clear();
    if (sparse_) sparse_->append_reads(sample, reads_);
    tell(at_current_, this->steps() > 0 ? at_previous_ : at_current_);
  }

  /// The step, given G̃ at point() and at previous_point(), on one sample. Values that are refused change nothing.
  void tell(const Vector<T>& at_current, const Vector<T>& at_previous) {
    for (const Vector<T>* estimate : {&at_current, &at_previous})
      detail::require_estimate(*estimate, this->point().size(), this->steps());
    if (scaled_) {
      scaled_->tell(this->steps(), at_current, at_previous);
      show_scaled_points();
    } else {
      step_blocks(at_current, at_previous);
    }
    this->count_step();
  }

  /// z_{t−1}, and z₀ at first.
  [[nodiscard]] const Vector<T>& previous_point() const { return Stepper<T>::state().vectors[1]; }
  [[nodiscard]] Vector<T> returned_point() const override { return scaled_ ? scaled_->answer() : this->point(); }

  [[nodiscard]] detail::Findings<T> findings() const override {
    if (!scaled_) return {};
    if (scaled_->shares_samples()) return {this->point()};
    return {this->point(), {detail::unshared_sample + ". The run went on with plain, slower steps"}};
  }

  /// Internal: the names of the state's vectors.
  [[nodiscard]] std::vector<std::string> vector_names() const {
    if (scaled_) return scaled_->vector_names();
    return {"point", "previous", "estimator", "anchor", "step_sizes"};
  }

  [[nodiscard]] const MethodState<T>& state() const override {
    if (!scaled_) return Stepper<T>::state();
    scaled_state_.steps = this->steps();
    scaled_->save(scaled_state_);
    return scaled_state_;
  }

  /// A state of the steps for each block, which is all that earlier releases wrote, goes on with those.
  void restore(const MethodState<T>& state) override {
    if (!may_scale_ || state.vectors.size() == block_vectors) {
      Stepper<T>::restore(state);
      scaled_.reset();
      return;
    }
    detail::scaled::ScaledStorm<T> restored(this->problem());
    MethodState<T> layout;
    restored.save(layout);
    detail::require_layout(state, layout);
    restored.load(state);
    layout = Stepper<T>::state();
    layout.steps = state.steps;
    Stepper<T>::restore(layout);
    scaled_ = std::move(restored);
    show_scaled_points();
  }

  [[nodiscard]] Steps oracle_calls() const override { return std::max<Steps>(0, 2 * this->steps() - 1); }
  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<Adaptive>(*this); }

 private:
  static constexpr int block_vectors = 5;

  Adaptive(const Problem<T>& problem, const Schedule<T>& schedule, bool is_unknown, detail::Overshoots overshoots)
      : Stepper<T>(problem, detail::with_unit_H(schedule), block_vectors),
        control_(problem.regularizer(), problem.start(), schedule.H, std::move(overshoots)),
        may_scale_(is_unknown && detail::leaves_all_open(schedule)) {
    control_.save(this->vector(4));
    if (may_scale_) scaled_.emplace(problem);
  }

  void show_scaled_points() {
    this->vector(0) = scaled_->point();
    this->vector(1) = scaled_->previous_point();
  }

  void step_blocks(const Vector<T>& at_current, const Vector<T>& at_previous) {
    const Steps t = this->steps();
    Vector<T>& z = this->vector(0);
    Vector<T>& previous = this->vector(1);
    Vector<T>& v = this->vector(2);
    Vector<T>& anchor = this->vector(3);

    control_.load(this->vector(4));
    control_.review(t, [&]() -> const Vector<T>& { return z; });
    if (control_.moves_anchor(t)) anchor = z;
    if (detail::is_tallied(t)) count(at_current, at_previous);
    control_.save(this->vector(4));

    const T keep = t == 0 ? T(0) : T(1 - this->schedule().alpha(t));
    const T beta = this->schedule().beta(t);
    const T unit_step = this->schedule().eta(t);
    previous = z;
    v = at_current + keep * (v - at_previous);
    for (std::size_t b = 0; b < control_.factors().size(); ++b) {
      const detail::Factor<T>& block = control_.factors()[b];
      const T eta = unit_step * control_.pace(b, t);
      const auto part = [&](Vector<T>& all) { return all.segment(block.first, block.size()); };
      part(z) += beta * (part(anchor) - part(z)) - eta * part(v);
      if (eta > 0) block.r->prox(eta, block.of(z));
    }
  }

  /// A lazy kernel sees the move only where the sample reads. For a sparse oracle this looks no further either.
  void count(const Vector<T>& at_current, const Vector<T>& at_previous) {
    const auto moved = [&](Index i) { return square<T>(this->point()[i] - previous_point()[i]); };
    for (std::size_t b = 0; b < control_.factors().size(); ++b) {
      const detail::Factor<T>& block = control_.factors()[b];
      const bool whole = !control_.on_simplices();
      detail::Tally<T> sum = control_.tally(b);
      if (!whole) count_on_simplex(block, at_current, at_previous, sum);
      for (Index i = block.first, end = block.end(); i < end; ++i) {
        if (whole) sum.size += square(at_current[i]);
        if (whole) sum.change += square<T>(at_current[i] - at_previous[i]);
        if (!sparse_) sum.move += moved(i);
      }
      control_.tally(b) = sum;
    }
    for (const Index i : reads_) control_.tally(control_.block_of(i)).move += read_weights_[i] * moved(i);
  }

  void count_on_simplex(const detail::Factor<T>& block, const Vector<T>& at_current, const Vector<T>& at_previous,
                        detail::Tally<T>& sum) const {
    const T& level = at_current[block.first];
    const T level_change = level - at_previous[block.first];
    detail::Spread<T> size;
    detail::Spread<T> on_face;
    detail::Spread<T> on_all;
    for (Index i = block.first, end = block.end(); i < end; ++i) {
      const T change = at_current[i] - at_previous[i] - level_change;
      size.add(at_current[i] - level);
      on_all.add(change);
      if (this->point()[i] > 0 || previous_point()[i] > 0) on_face.add(change);
    }
    sum.size += size.value();
    sum.change += detail::felt_change(this->steps(), on_face.value(), on_all.value());
  }

  detail::StepControl<T> control_;
  bool may_scale_;
  std::optional<detail::scaled::ScaledStorm<T>> scaled_;
  mutable MethodState<T> scaled_state_;  // written only when it is asked for
  const Oracle<T>* oracle_ = nullptr;
  const detail::SparseSamples<T>* sparse_ = nullptr;
  Vector<T> read_weights_;
  std::vector<Index> reads_;
  Vector<T> at_current_;
  Vector<T> at_previous_;
};

}  // namespace halpern
