#pragma once

#include <limits>
#include <string_view>
#include <vector>

#include "halpern/certificates/certificate.hpp"

namespace halpern::detail {

/// A problem's constants and a schedule, in units that bring them near 1.
struct ScaledSetting {
  Method method;
  double L, Lambda, B, sigma, D;
  double a, c, H, power;
};

/// A CertificateRow in floating point.
struct ScaledRow {
  double decay, contraction, radius, noise, increment, error, tracking, tracking_noise;
};

struct Majorant {
  double constant = std::numeric_limits<double>::infinity();
  std::string_view failed_rule;  ///< empty if the constant is finite
};

/// Runs the checker's rules forward as equations for rows 0 to `last_row`, then raises the last row until the tail
/// rules hold. Every entry is rounded up to 24 bits, with room for the error of double. This proves nothing by itself.
Majorant majorize(const ScaledSetting& setting, int last_row, std::vector<ScaledRow>* rows = nullptr);

}  // namespace halpern::detail
