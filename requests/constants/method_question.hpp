#pragma once

#include "certify/rates/rate_of.hpp"
#include "requests/command.hpp"

namespace halpern::requests {

using BoundRows = std::vector<std::vector<std::string>>;

/// What `certify method` was asked, for both kinds of answer. The method and the query must outlive it.
class MethodQuestion {
 public:
  /// Tells the host of noise that the method does not meet.
  MethodQuestion(const MethodDefinition& method, const RateQuery& query, const StatedConstants& all,
                 ErrorMeasure measure, Host& host);

  void describe(const Parameters<double>& parameters, Json& object, BoundRows& rows) const;
  /// Such as "rms tangent residual".
  [[nodiscard]] std::string error_name() const;
  [[nodiscard]] std::string problem_text(const AttainedError& problem) const;
  [[nodiscard]] Json problem_json(const AttainedError& problem) const;
  [[nodiscard]] Page page(const std::string& summary, const std::optional<Plot>& plot) const;

 private:
  const MethodDefinition& method_;
  const RateQuery& query_;
  StatedConstants assumed_;  // a bound rests only on the constants of what the method uses
  ErrorMeasure measure_;
  bool samples_;
};

/// Rounded down, and null if it is infinite.
Json json_attained(double value);

}  // namespace halpern::requests
