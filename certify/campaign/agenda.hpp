#pragma once

#include "certify/campaign/claim_options.hpp"
#include "certify/campaign/problem_class.hpp"
#include "claims/watch/runs.hpp"

namespace halpern::detail::claims {

/// A computation's numbers, and the precision whose rounding it allows for.
struct Arithmetic {
  std::optional<long> bits{};  ///< of MPFR; double without it
  long trusted_bits = 0;

  /// Twice the bits, with only a little less allowance: what is still violated there was not caused by rounding.
  [[nodiscard]] Arithmetic for_replay() const;
  [[nodiscard]] std::string name() const;

  /// Calls `work.template operator()<T>()`.
  template <class Work>
  [[nodiscard]] auto run(Work work) const {
    if (!bits) return work.template operator()<double>();
    const Precision precision(*bits);
    return work.template operator()<BigFloat>();
  }
};

/// ClaimOptions, checked and in the watchers' terms.
struct Agenda {
  /// `offered` are the claims that may be named. Throws InputError.
  Agenda(const ClaimOptions& options, std::span<const Entry> offered);

  Request request;
  Schedules schedules;
  Arithmetic arithmetic;
  ProblemClass problems{};
};

/// Checks the options that do not depend on the claims. These two throw InputError.
void validate_effort(const ClaimOptions& options);
void require_between(const char* field, std::int64_t value, std::int64_t smallest, std::int64_t largest);

}  // namespace halpern::detail::claims
