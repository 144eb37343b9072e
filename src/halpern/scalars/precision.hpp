#pragma once

namespace halpern {

inline constexpr long smallest_precision = 24;
inline constexpr long largest_precision = 1L << 20;

namespace detail {
inline constinit thread_local long working_bits = 256;
}

/// The bits that a new BigFloat gets on this thread: 256 until a Precision says otherwise.
inline long working_precision() { return detail::working_bits; }

/// Sets the calling thread's working precision for as long as it lives. Other threads keep theirs.
class Precision {
 public:
  explicit Precision(long bits);
  ~Precision() { detail::working_bits = previous_; }
  Precision(const Precision&) = delete;
  Precision& operator=(const Precision&) = delete;

 private:
  long previous_ = working_precision();
};

}  // namespace halpern
