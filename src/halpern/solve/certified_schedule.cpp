#include "halpern/solve/certified_schedule.hpp"

#include "halpern/error.hpp"

namespace halpern::detail {

ExactSchedule certified_schedule(ScheduleQuery query) {
  query.goal = ScheduleGoal::speed;
  std::optional<Certificate> found = certify_schedule(query).certificate;
  if (!found) {
    found = certify_schedule(
                {query.method, query.L, query.Lambda, query.B, query.sigma, query.D, {}, {}, {}, {}, query.goal})
                .certificate;
  }
  if (!found)
    throw InputError("no schedule can be certified for these constants; the paper's schedule needs no search");
  return {query.a.value_or(found->a), query.c.value_or(found->c), query.H.value_or(found->H),
          query.power.value_or(found->power)};
}

GuaranteeOrReason certified_guarantee(ScheduleQuery query, const ExactSchedule& schedule, bool distance_is_known) {
  query.a = schedule.a;
  if (query.method == Method::storm) query.c = schedule.c;
  query.H = schedule.H;
  query.power = schedule.power;

  std::string reason;
  Rational rate = 1;
  const auto constant_for = [&](const Rational& sigma, const Rational& D) {
    ScheduleQuery part = query;
    part.sigma = sigma;
    part.D = D;
    const Certification result = certify_schedule(part);
    if (!result.certificate) {
      reason = result.reason;
      return infinity<double>();
    }
    rate = std::min(rate, result.certificate->rate());
    return from_rational<double>(result.certificate->constant, Rounding::up);
  };

  // The recursions are sublinear in (sigma, D), so the constants for (sigma, 0) and for (0, 1) add.
  Guarantee guarantee{.source = "certified"};
  guarantee.constant_per_distance = constant_for(0, 1);
  guarantee.constant_at_zero = query.sigma == 0 ? 0 : constant_for(query.sigma, 0);
  if (distance_is_known && reason.empty()) guarantee.constant = finite_or_absent(constant_for(query.sigma, query.D));
  if (!reason.empty()) return {.reason = "these parameters are not certified: " + reason};
  if (!isfinite(guarantee.constant_at_zero + guarantee.constant_per_distance)) {
    return {.reason = "the certified constant is beyond the range of double"};
  }
  guarantee.rate = from_rational<double>(rate, Rounding::down);
  return {guarantee};
}

}  // namespace halpern::detail
