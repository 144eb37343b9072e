#pragma once

#include "halpern/certificates/certify_schedule.hpp"
#include "halpern/certificates/majorant.hpp"

namespace halpern::detail {

/// The usual number of rows before the tail, and the most.
inline constexpr int usual_last_row = 96;
inline constexpr int largest_last_row = 1536;

/// A certificate's constants and schedule in units of `frequency` for L, Lambda, B and H, and of `length` for D.
/// Only exact ratios reach floating point, so rescaling G or z changes nothing here.
struct ScheduleUnits {
  ScheduleUnits(const Certificate& given, const Rational& frequency);
  Rational length;
  ScaledSetting setting;
};

/// Sets the a, c and H that the query leaves open, each to three digits in the problem's own units.
void search_schedule(const ScheduleQuery& query, Certificate& certificate);

/// The least decimal with so many significant digits that is at least `value` >= 0.
Rational decimal_above(double value, int digits);

}  // namespace halpern::detail
