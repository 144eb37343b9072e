#include "certify/problem/probes.hpp"
#include "claims/assumptions.hpp"
#include "claims/watch/confidence.hpp"
#include "claims/watch/expectation.hpp"

namespace halpern::detail::claims {
namespace {

template <Scalar T>
Gauge<T> gauge_for_pair(const Trial<T>& trial, const Vector<T>& x, const Vector<T>& y, const T& step = T(0)) {
  return trial.gauge(length(x) > length(y) ? x : y, step);
}

template <Scalar T>
std::function<Details()> pair_details(const Vector<T>& x, const Vector<T>& y) {
  return [&]() -> Details { return {{"x", to_text(x)}, {"y", to_text(y)}}; };
}

template <Scalar T>
void check_operator(const Trial<T>& trial, const Setting<T>& s, const Vector<T>& x, const Vector<T>& y,
                    Ledger<T>& ledger) {
  const Gauge<T> gauge = gauge_for_pair(trial, x, y);
  const Vector<T> change = minus(trial.problem()(x), trial.problem()(y));
  const Approx<T> apart = gauge.apart(x, y);
  ledger.check(0, monotone(gauge.product(inner(change, minus(x, y)), apart.value)), Basis::direct, pair_details(x, y));
  ledger.check(0, lipschitz(s.L, gauge.value(change), apart), Basis::direct, pair_details(x, y));
}

template <Scalar T>
void check_prox(const Trial<T>& trial, const Vector<T>& x, const Vector<T>& y, const T& step, Ledger<T>& ledger) {
  const Gauge<T> gauge = gauge_for_pair(trial, x, y, step);
  const Vector<T> x_image = trial.prox(step, x);
  const Vector<T> y_image = trial.prox(step, y);
  const Approx<T> reflections = 2 * gauge.apart(plus_multiple(x_image, T(-0.5), x), plus_multiple(y_image, T(-0.5), y));
  ledger.check(0, prox_nonexpansive(gauge.apart(x_image, y_image), reflections, gauge.apart(x, y)), Basis::direct,
               [&]() -> Details { return {{"x", to_text(x)}, {"y", to_text(y)}, {"step", to_string(step)}}; });
}

/// The first half of the samples shows in which direction a bias would be, and the second tests for it.
template <Scalar T>
Statement<T> sampled_bias(const std::function<Vector<T>(Index)>& noise, Index count, const Vector<T>& direction,
                          const T& deviation, const Gauge<T>& gauge) {
  const T size = length(direction);
  if (size == 0 || deviation == 0) return unbiased(gauge.value(direction), Approx<T>(0));
  std::vector<double> along;
  for (Index k = count / 2; k < count; ++k) along.push_back(to_double(inner(noise(k), direction) / size / deviation));
  const MeanTest test = test_mean(along, 1);
  return unbiased(Approx<T>(deviation * test.mean, gauge.value_error), Approx<T>::exactly(deviation * test.by_chance));
}

template <Scalar T>
void check_oracle(const Trial<T>& trial, const Setting<T>& s, const Vector<T>& z, Steps number, Ledger<T>& ledger) {
  const Draws<T> draws = draws_at(trial, z, number);
  const Index count = std::ssize(draws.outcomes);
  const bool sampled = draws.basis == Basis::monte_carlo;
  const Gauge<T> gauge = trial.gauge(z, T(0));
  const Vector<T> g = trial.problem()(z);
  Vector<T> estimate(z.size());
  const std::function<Vector<T>(Index)> noise = [&](Index k) {
    trial.oracle->evaluate(z, draws.outcomes[k].sample, estimate);
    return minus(estimate, g);
  };

  Mean<T> mean_square(draws.basis);
  Vector<T> bias = minus(g, g);
  T seen_square(0);
  for (Index k = 0; k < count; ++k) {
    const T& probability = draws.outcomes[k].probability;
    const Vector<T> error = noise(k);
    const Approx<T> squared = square(gauge.value(error));
    mean_square.add(probability, squared);
    if (sampled && k >= count / 2) continue;
    bias = plus_multiple(bias, probability, error);
    seen_square += probability * squared.value;
  }

  const auto details = [&]() -> Details { return {{"z", to_text(z)}}; };
  const Approx<T> radius = gauge.apart(z, trial.problem().start());
  ledger.check(0, variance(s, mean_square.result(), radius), draws.basis, details);
  if (!ledger.wants(Claim::unbiased)) return;
  if (sampled) {
    // Twice the mean square that was seen, lest an understated variance pass for a bias.
    const T deviation = sqrt(std::max(s.variance(radius).value, 4 * seen_square));
    ledger.check(0, sampled_bias(noise, count, bias, deviation, gauge), draws.basis, details);
  } else {
    Approx<T> size = gauge.value(bias);
    size.error += gauge.unit * count * sqrt(seen_square);
    ledger.check(0, unbiased(size, Approx<T>(0)), draws.basis, details);
  }
}

template <Scalar T>
void check_oracle_pair(const Trial<T>& trial, const Setting<T>& s, const Vector<T>& x, const Vector<T>& y, Steps number,
                       Ledger<T>& ledger) {
  const auto [outcomes, basis] = draws_at(trial, into_domain(trial, x), number);
  const Gauge<T> gauge = gauge_for_pair(trial, x, y);
  Vector<T> at_x(x.size());
  Vector<T> at_y(x.size());
  Mean<T> mean_square(basis);
  for (const auto& [sample, probability] : outcomes) {
    trial.oracle->evaluate(x, sample, at_x);
    trial.oracle->evaluate(y, sample, at_y);
    mean_square.add(probability, square(gauge.value(minus(at_x, at_y))));
  }
  ledger.check(0, mean_square_lipschitz(s, mean_square.result(), gauge.apart(x, y)), basis, pair_details(x, y));
}

template <Scalar T>
void check_far_side(const Trial<T>& trial, const Vector<T>& x, const T& step, const Rational& stated_D,
                    Ledger<T>& ledger) {
  const Vector<T> z = trial.prox(step, x);
  const Vector<T> w = plus_multiple(trial.problem()(z), 1 / step, minus(x, z));
  const Vector<T> back = minus(trial.problem().start(), z);
  const Gauge<T> gauge = trial.gauge(x, step);
  const Approx<T> w_norm = gauge.residual(length(w), step);
  const Approx<T> product{inner(w, back), w_norm.error * length(back) + w_norm.value * gauge.point_error};
  if (!(w_norm.low() > 0)) return;
  ledger.check(0, solution_within(product, w_norm, Approx<T>::rounded(from_rational<T>(stated_D), 1)), Basis::direct,
               [&]() -> Details {
                 return {{"z", to_text(z)},
                         {"w", to_text(w)},
                         {"why", "w is in G(z) + dr(z), so no solution is nearer to z0 than <w, z0 - z> / |w|"}};
               });
}

}  // namespace

template <Scalar T>
void check_probe(const Trial<T>& trial, const Structure& structure, const Probe& probe, Steps number,
                 const std::optional<Rational>& stated_D, const Request& request, Tallies& tallies) {
  const Setting<T> s = trial.setting({});
  Ledger<T> ledger(request, ~ClaimSet(), [&]() -> Details { return {{"constants", constants_text(s)}}; }, tallies);
  const Vector<T> x = probe.x.cast<T>();
  const Vector<T> y = probe.y.cast<T>();
  const auto defined = [&](const Vector<T>& z) { return structure.affine ? z : into_domain(trial, z); };
  switch (probe.kind) {
    case ProbeKind::operator_pair:
      return check_operator(trial, s, defined(x), defined(y), ledger);
    case ProbeKind::prox_pair:
      return check_prox(trial, x, y, T(probe.step), ledger);
    case ProbeKind::oracle_point:
      return check_oracle(trial, s, x.size() == 0 ? trial.problem().start() : into_domain(trial, x), number, ledger);
    case ProbeKind::oracle_pair:
      return check_oracle_pair(trial, s, defined(x), defined(y), number, ledger);
    case ProbeKind::far_side:
      return check_far_side(trial, x, T(probe.step), *stated_D, ledger);
  }
}

#define HALPERN_INSTANTIATE_CHECK_PROBE(T)                                                                          \
  template void check_probe(const Trial<T>&, const Structure&, const Probe&, Steps, const std::optional<Rational>&, \
                            const Request&, Tallies&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_CHECK_PROBE)

}  // namespace halpern::detail::claims
