#pragma once

#include "halpern/certificates/certify_schedule.hpp"
#include "halpern/solve/guarantee.hpp"

namespace halpern::detail {

struct ExactSchedule {
  Rational a, c, H, power;
};

/// The fast certified schedule with the query's given values. If no schedule with them can be certified, the others
/// are those of the schedule with none given.
ExactSchedule certified_schedule(ScheduleQuery query);

struct GuaranteeOrReason {
  std::optional<Guarantee> guarantee{};
  std::string reason{};
};

/// What certificates prove for a schedule and the query's constants. Its D counts only if it is known.
GuaranteeOrReason certified_guarantee(ScheduleQuery query, const ExactSchedule& schedule, bool distance_is_known);

}  // namespace halpern::detail
