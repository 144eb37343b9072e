#pragma once

#include "claims/reference.hpp"
#include "claims/watch/watchers.hpp"
#include "halpern/certificates/certify_schedule.hpp"

namespace halpern::detail::claims {

template <Scalar T>
std::optional<CertifiedRate<T>> certified_rate(Method method, const Setting<T>& s, Ledger<T>& ledger) {
  const Claim claim = method == Method::adaptive ? Claim::moving_anchor_rate : Claim::sharp_schedule_rate;
  if (!ledger.wants(claim) || !isfinite(s.D.high())) return std::nullopt;
  ScheduleQuery query{.method = method,
                      .L = to_rational(s.L.value),
                      .B = to_rational(s.B.value),
                      .sigma = to_rational(s.sigma.value),
                      .D = to_rational(s.D.high()),
                      .a = to_rational(s.schedule.a),
                      .H = to_rational(s.schedule.H),
                      .power = to_rational(s.schedule.power)};
  if (has_estimator(method)) {
    query.Lambda = to_rational(std::max(s.Lambda.value, s.L.value));
    query.c = to_rational(s.schedule.c);
  }
  const std::optional<Certificate> certificate = certify_schedule(query).certificate;
  if (!certificate) {
    ledger.note_untested(claim);
    return std::nullopt;
  }
  return CertifiedRate<T>{Approx<T>::rounded(from_rational<T>(certificate->constant), 1),
                          from_rational<T>(certificate->rate())};
}

template <Scalar T>
Step<T> advance_reference(const Trial<T>& trial, const Setting<T>& s, Stepper<T>& reference, Steps steps_of_rounding) {
  const Steps t = reference.steps();
  const Vector<T> z = reference.point();
  reference.step({});
  return trial.measure(s, t, z, trial.problem()(z), reference.point(), steps_of_rounding);
}

template <Scalar T>
void watch_reference(const Trial<T>& trial, Setting<T> s, Ledger<T>& ledger) {
  const ClaimSet watched = set_of({Claim::boundedness_step, Claim::boundedness, Claim::increment_step, Claim::increment,
                                   Claim::reference_residual, Claim::sharp_residual, Claim::sharp_radius,
                                   Claim::sharp_increment, Claim::sharp_schedule_rate});
  if (!ledger.wants(watched)) return;
  s.B = s.sigma = s.Lambda = 0;  // z̄ never meets the oracle
  const std::optional<CertifiedRate<T>> certified = certified_rate(Method::anchored, s, ledger);
  const std::unique_ptr<Stepper<T>> reference = trial.make_stepper(Method::anchored, s.schedule);

  std::optional<Step<T>> last;
  for (Steps t = 0; t < trial.effort.steps && ledger.wants(watched); ++t) {
    const Step<T> z = advance_reference(trial, s, *reference, t + 1);
    ledger.check(t, boundedness_step(s, z));
    ledger.check(t, boundedness(s, z));
    ledger.check(t, increment(s, z));
    ledger.check(t + 1, reference_residual(s, z));
    ledger.check(t, sharp_residual(s, z));
    ledger.check(t, sharp_radius(s, z));
    if (certified) ledger.check(t + 1, sharp_schedule_rate(*certified, t + 1, square(z.next_residual)));
    if (last) {
      ledger.check(t - 1, increment_step(s, *last, z.increment));
      ledger.check(t - 1, sharp_increment(s, *last, square(z.increment)));
    }
    last = z;
  }
}

#define HALPERN_INSTANTIATE_WATCH_REFERENCE(T)                                                            \
  HALPERN_INSTANCE std::optional<CertifiedRate<T>> certified_rate(Method, const Setting<T>&, Ledger<T>&); \
  HALPERN_INSTANCE Step<T> advance_reference(const Trial<T>&, const Setting<T>&, Stepper<T>&, Steps);     \
  HALPERN_INSTANCE void watch_reference(const Trial<T>&, Setting<T>, Ledger<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_WATCH_REFERENCE)

}  // namespace halpern::detail::claims
