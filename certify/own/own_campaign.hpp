#pragma once

#include <functional>

#include "certify/campaign/agenda.hpp"
#include "certify/campaign/certify_paper.hpp"
#include "certify/campaign/instance.hpp"

/// The campaign for claims that a user states, in C++ or in a method file. Nothing is known of their rounding, so
/// whatever comes near a violation is run twice more, with some bits and with twice as many.
namespace halpern::detail::claims {

/// How many times longer a step takes in MPFR.
inline constexpr double work_in_mpfr = 30;

/// One claim at one step.
struct Sides {
  enum class Kind {
    outside,   ///< the claim says nothing here
    untested,  ///< its expectation could not be summed
    direct,
    averaged,  ///< over samples that differ
  };
  Kind kind = Kind::outside;
  BigFloat left{};
  BigFloat right{};
};

struct WatchedRun {
  std::vector<std::vector<Sides>> sides{};  ///< by claim, then by step; empty if the method does not apply
  std::string constants{};                  ///< for a witness
  double work = 0;                          ///< in steps in double
};

struct OwnClaims {
  struct Title {
    std::string name;
    std::string source;
  };
  std::vector<Title> titles;
  /// Runs so many steps on an instance. It may throw UndefinedStep.
  std::function<WatchedRun(const Instance&, Steps, const Arithmetic&)> watch;
  Arithmetic first_look;
  bool draws_samples = true;

  Steps steps = 0;
  Index problems = 0;  ///< unless the campaign's options say
  Rational tighten = 1;
  std::uint64_t seed = 0;
  int threads = 1;
};

/// Tries the plainest problems, then random ones, then climbs toward a violation. A witness is shrunk.
std::vector<ClaimResult> test_own_claims(const OwnClaims& claims, const CampaignOptions& campaign);

}  // namespace halpern::detail::claims
