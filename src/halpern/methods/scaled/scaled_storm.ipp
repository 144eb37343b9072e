#pragma once

#include "halpern/methods/scaled/scaled_storm.hpp"

#include <bit>

#include "halpern/problems/shared_sample.hpp"

namespace halpern::detail::scaled {

/// The point waits for so many informative samples. They show an outlier among them, and whether samples are shared.
inline constexpr Steps first_samples = 3;

/// In many dimensions one step shows as much as several do in few, and measuring it costs more than taking it.
inline Steps measuring_period(Index size) { return size > (Index{1} << 16) ? 4 : 1; }

template <Scalar T>
ScaledStorm<T>::ScaledStorm(const Problem<T>& problem)
    : parts_(problem.regularizer(), problem.start()),
      measuring_period_(measuring_period(problem.size())),
      z_(problem.start()),
      previous_(z_),
      v_(Vector<T>::Zero(z_.size())),
      anchor_(z_),
      average_(z_),
      origin_(z_),
      subgradient_(v_),
      scales_(z_.size(), std::ssize(parts_.all)),
      metric_(parts_.free),
      g_(v_),
      old_(v_),
      work_(v_) {}

template <Scalar T>
void ScaledStorm<T>::tell(Steps t, const Vector<T>& at_current, const Vector<T>& at_previous) {
  if (!isfinite(metric_.size(at_current)) || !isfinite(metric_.size(at_previous))) {
    if (clock_.samples == 0 || !isfinite(4 * pacing_.peak))
      throw InputError(estimate_at_step(t) + " is too large to be squared");
    pacing_.add_size(clock_, 2 * pacing_.peak);  // an outlier, of which nothing else can be used
    previous_ = z_;
    return;
  }
  g_ = at_current;
  old_ = at_previous;
  if (z_ == previous_) compare_evaluations();
  if (!shares_samples()) old_ = g_;
  centre_simplices();

  const T size = metric_.size(g_);
  if (size == 0 && clock_.samples == 0) return follow_r_alone(t);
  // What came before this sample may have been an outlier.
  const bool is_waiting = clock_.informative < first_samples;
  if (is_waiting && size > 0 && !pacing_.is_informative(size, {}, clock_.share())) {
    clock_ = {};
    pacing_ = {};
    measured_at_ = 0;
  }
  const std::optional<T> last_move = learn(size);
  if (clock_.informative < first_samples) return;

  const bool is_due = clock_.samples >= reviewed_at_ + std::max<Steps>(4, reviewed_at_ / 16);
  if (is_waiting || (last_move && is_due)) review();
  scales_.write(parts_, work_);
  metric_.set_scales(work_);
  if (last_move) choose_pacing(*last_move);
  previous_ = z_;
  // A pause lets the next step compare its two evaluations.
  const bool pauses = clock_.samples >= 64 && std::has_single_bit(static_cast<std::uint64_t>(clock_.samples));
  if (!pauses) move();
}

template <Scalar T>
void ScaledStorm<T>::compare_evaluations() {
  largest_sample_ = std::max<T>(largest_sample_, norm(g_));
  if (!is_one_sample(g_, old_, largest_sample_)) unshared_ = 1;
}

/// The projection onto a simplex ignores what the entries have in common, so that must not count as their size.
template <Scalar T>
void ScaledStorm<T>::centre_simplices() {
  for (Index b = 0; b < std::ssize(parts_.all); ++b) {
    const Part<T>& part = parts_.all[b];
    if (!part.is_simplex) continue;
    for (Vector<T>* values : {&old_, &g_}) {
      const T first = (*values)[part.first];  // taken off apart, so that equal entries become exactly 0
      for (T& value : part.of(*values)) value -= first;
      const T rest = part.in(*values).sum() / T(part.size());
      for (T& value : part.of(*values)) value -= rest;
      scales_.level(b) = square<T>(first + rest);
    }
  }
}

/// Until a sample is not 0 there is no scale, and the clock stands. A penalty is followed with steps that double.
template <Scalar T>
void ScaledStorm<T>::follow_r_alone(Steps t) {
  constexpr Steps doublings = 60;
  for (const Part<T>& part : parts_.all) {
    const T step = ldexp(part.first_move, static_cast<int>(std::min(t, doublings)));
    if (!part.r->is_indicator()) part.r->prox(step, part.of(z_));
  }
  origin_ = average_ = anchor_ = previous_ = z_;
}

template <Scalar T>
std::optional<T> ScaledStorm<T>::learn(T size) {
  const bool is_first = clock_.samples == 0;
  const T weight = is_first ? T(1) : pacing_.weight_of(size);
  if (weight < 1) {
    size *= square(weight);
    g_ *= weight;
    old_ *= weight;
    for (Index b = 0; b < std::ssize(parts_.all); ++b) scales_.level(b) *= square(weight);
  }
  const bool measures = (clock_.samples + 1) % measuring_period_ == 0 || weight < 1 || pacing_.step == 0;
  Seen<T> seen;
  if (measures) {
    work_ = g_ - old_;
    seen = {metric_.size(work_), metric_.distance(z_, previous_), work_.dot(z_ - previous_)};
  }
  if (is_first || pacing_.is_informative(size, seen, clock_.share())) ++clock_.informative;
  ++clock_.samples;

  pacing_.add_size(clock_, size);
  scales_.add_sample(clock_.weight(long_memory), g_);
  anchor_ += clock_.weight(short_memory) * (z_ - anchor_);
  if (is_first) v_ = old_;
  old_ -= weight * v_;  // the noise, and the estimate's error
  if (measures) {
    const Steps since = clock_.samples - std::exchange(measured_at_, clock_.samples);
    pacing_.add_seen(clock_, since, seen);
    if (!shares_samples()) pacing_.renewal = T(1);
    scales_.add_change(clock_.weight(middle_memory, since), work_);
    metric_.observe(clock_.weight(long_memory, since), old_, work_);
  }
  // With a weight of 1 this is the line for v above. A smaller one takes v only so far along the way.
  v_ = g_ + T(1 - weight) * v_ - T(1 - pacing_.renewal) * old_;
  return measures ? std::optional(seen.move) : std::nullopt;
}

template <Scalar T>
void ScaledStorm<T>::review() {
  const Steps since = clock_.samples - std::exchange(reviewed_at_, clock_.samples);
  work_ = anchor_ - origin_;
  scales_.review(parts_, clock_, T(since) / T(clock_.samples), work_, metric_.scales());
  metric_.turn(scales_.squares());
  constexpr Steps enough_for_directions = 32;
  // In a saddle, damping one player's directions would upset the balance with the other.
  if (clock_.informative > enough_for_directions) metric_.damp(pacing_.dissipation());
}

template <Scalar T>
void ScaledStorm<T>::choose_pacing(const T& last_move) {
  Spacing<T> spacing{metric_.distance(z_, anchor_), metric_.distance(z_, average_), metric_.distance(z_, origin_)};
  for (const Part<T>& part : parts_.all) {
    const T mean_scale = part.in(metric_.scales()).sum() / T(part.size());
    spacing.to_start += square<T>(part.first_move / T(clock_.informative)) / mean_scale;
  }
  const Steps since = std::min(clock_.samples - std::exchange(paced_at_, clock_.samples), measuring_period_);
  pacing_.choose(clock_, since, spacing, last_move, shares_samples());
}

/// A plain prox lets every noisy step knock the point off the face where the solution lies, which biases the average.
/// So r's last subgradient is put back before the prox, and that is taken with as much longer a step, as in dual
/// averaging. The fixed points are the same.
template <Scalar T>
void ScaledStorm<T>::move() {
  const Vector<T>& scales = metric_.scales();
  z_ += pacing_.pull * (anchor_ - z_);
  metric_.descend(z_, pacing_.step, v_);
  const T prox_step = (1 + persistence()) * pacing_.step;
  for (const Part<T>& part : parts_.all) {
    if (part.is_free) continue;
    part.in(z_) += T(persistence() * pacing_.step) * part.in(scales).cwiseProduct(part.in(subgradient_));
    part.in(work_) = part.in(z_);
    part.prox(prox_step, scales, z_);
    part.in(subgradient_) = (part.in(work_)-part.in(z_)).cwiseQuotient(prox_step * part.in(scales));
  }
  average_ += pacing_.averaging * (z_ - average_);
}

/// An average is never quite on a face, or quite 0. One more prox puts it there, where the point is held firmly.
template <Scalar T>
Vector<T> ScaledStorm<T>::answer() const {
  Vector<T> answer = average_;
  const T step = (1 + persistence()) * pacing_.step / 10;
  for (const Part<T>& part : parts_.all) {
    if (part.is_free || step == 0 || !all_finite(answer)) continue;
    part.in(answer) += step * part.in(metric_.scales()).cwiseProduct(part.in(subgradient_));
    part.prox(step, metric_.scales(), answer);
  }
  return answer;
}

template <Scalar T>
template <class Self, class Visit>
void ScaledStorm<T>::for_each_field(Self& self, Visit visit) {
  visit("point", self.z_);
  visit("previous", self.previous_);
  visit("estimator", self.v_);
  visit("anchor", self.anchor_);
  Metric<T>::for_each_field(self.metric_, visit);
  visit("average", self.average_);
  visit("origin", self.origin_);
  visit("subgradient", self.subgradient_);
  visit("samples", self.clock_.samples);
  visit("informative", self.clock_.informative);
  visit("measured_at", self.measured_at_);
  visit("paced_at", self.paced_at_);
  visit("reviewed_at", self.reviewed_at_);
  visit("unshared", self.unshared_);
  visit("largest_sample", self.largest_sample_);
  Pacing<T>::for_each_field(self.pacing_, visit);
  Scales<T>::for_each_field(self.scales_, visit);
}

template <Scalar T>
std::vector<std::string> ScaledStorm<T>::vector_names() const {
  std::vector<std::string> names;
  for_each_field(*this, [&]<class Field>(const std::string& name, const Field& /*field*/) {
    if constexpr (std::same_as<Field, Vector<T>>) names.push_back(name);
  });
  return names;
}

template <Scalar T>
void ScaledStorm<T>::save(MethodState<T>& state) const {
  state.vectors.clear();
  for_each_field(*this, [&]<class Field>(const std::string& name, const Field& field) {
    if constexpr (std::same_as<Field, Vector<T>>) state.vectors.push_back(field);
    if constexpr (std::same_as<Field, T>) state.numbers[name] = field;
    if constexpr (std::same_as<Field, Steps>) state.counts[name] = field;
  });
}

template <Scalar T>
void ScaledStorm<T>::load(const MethodState<T>& state) {
  const auto count = [&](const char* name) { return state.counts.at(name); };
  const Steps samples = count("samples");
  for (const char* name : {"informative", "measured_at", "paced_at", "reviewed_at"}) {
    const bool lacks_first = samples > 0 && count("informative") == 0;
    if (count(name) < 0 || count(name) > samples || samples > state.steps || lacks_first)
      throw InputError("the state's counts of samples contradict each other");
  }
  auto vector = state.vectors.begin();
  for_each_field(*this, [&]<class Field>(const std::string& name, Field& field) {
    if constexpr (std::same_as<Field, Vector<T>>) field = *vector++;
    if constexpr (std::same_as<Field, T>) field = state.numbers.at(name);
    if constexpr (std::same_as<Field, Steps>) field = state.counts.at(name);
  });
  metric_.find_roots();
}

HALPERN_INSTANCE class ScaledStorm<double>;
HALPERN_INSTANCE class ScaledStorm<BigFloat>;

}  // namespace halpern::detail::scaled
