#pragma once

#include <cstddef>
#include <vector>

namespace halpern::detail::claims {

/// An expectation has more ways than it is summed over, or its samples cannot be listed.
struct TooManyDraws {};

inline constexpr double most_ways = 4096;

/// Goes through every sequence of choices of a computation that is run again and again.
class Odometer {
 public:
  /// The next choice of this run, from 0 to count − 1.
  std::size_t choose(std::size_t count) {
    if (next_ == wheels_.size()) wheels_.push_back({0, count});
    return wheels_[next_++].place;
  }

  /// Prepares the next run. False if all have been made.
  bool advance() {
    next_ = 0;
    while (!wheels_.empty() && ++wheels_.back().place == wheels_.back().count) wheels_.pop_back();
    return !wheels_.empty();
  }

 private:
  struct Wheel {
    std::size_t place;
    std::size_t count;
  };

  std::vector<Wheel> wheels_;
  std::size_t next_ = 0;
};

}  // namespace halpern::detail::claims
