#pragma once

#include <string>

#include "halpern/io/input/digit_budget.hpp"

namespace halpern::detail {

inline std::size_t bytes_of(const Rational& value) {
  return sizeof(mp_limb_t) * (mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t()));
}

/// Keeps a Coq answer in proportion to its problem. Exact products along a deep tree, and sums over many denominators,
/// would make it grow with the square of the problem.
class AnswerBudget {
 public:
  /// Twice the longest number that was given is free, so that many digits alone are no cause to refuse.
  explicit AnswerBudget(std::size_t longest_given) : free_bytes_(2 * longest_given) {}

  /// Throws InputError past the limit.
  void charge(const Rational& value, std::size_t copies = 1) try {
    digits_.charge(value, free_bytes_, copies);
  } catch (const TooManyDigits&) {
    throw InputError(
        "--coq must write exact products and sums of the given numbers, and their digits pass its limit of " +
        std::to_string(most_bytes >> 20) + " MiB; verify works without --coq");
  }

 private:
  static constexpr std::size_t most_bytes = std::size_t{1} << 24;

  std::size_t free_bytes_;
  DigitBudget digits_{most_bytes};
};

}  // namespace halpern::detail
