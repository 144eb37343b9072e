#pragma once

#include "halpern/error.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/scalars/rational.hpp"

namespace halpern::detail {

/// Its message lacks the file's name, which whoever opened the file adds.
class TooManyDigits : public InputError {
 public:
  using InputError::InputError;
};

/// Bounds what a file's exact numbers take beyond their text: the eight characters 1e-99999 stand for 41 kB.
class DigitBudget {
 public:
  DigitBudget() = default;
  explicit DigitBudget(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  /// Accounts for so many copies of a value that was typed with so many characters.
  void charge(const Rational& value, std::size_t typed_bytes, std::size_t copies = 1) {
    constexpr std::size_t free_bytes = 512;  // more than any double needs
    const std::size_t bytes = sizeof(mp_limb_t) * (mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t()));
    if (bytes > free_bytes + typed_bytes) spent_ += (bytes - free_bytes - typed_bytes) * copies;
    if (spent_ > most_bytes_) {
      throw TooManyDigits("written out in full, its very large or very small numbers pass the limit of " +
                          std::to_string(most_bytes_ >> 20) + " MiB");
    }
  }

 private:
  std::size_t most_bytes_ = limits::expanded_digit_bytes;
  std::size_t spent_ = 0;
};

}  // namespace halpern::detail
