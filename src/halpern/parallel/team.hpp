#pragma once

#include <cstddef>
#include <memory>

namespace halpern::detail {

/// The cores that this process may run on.
int available_cores();

/// While it lives, `share_range` on this thread may use so many threads, or every core for 0. They start when they are
/// first needed and end with it. Inside another team's life it changes nothing.
class Team {
 public:
  explicit Team(int threads);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  struct Task {
    void (*call)(const void* body, std::ptrdiff_t first, std::ptrdiff_t end);
    const void* body;
    std::ptrdiff_t count;
  };
  /// See share_range.
  static void share(const Task& task, double work);

 private:
  class Shares;
  class Helper;
  class Crew;
  std::unique_ptr<Crew> crew_;
};

/// Calls body(first, end) on ranges that cover [0, count), at once on the team's threads if `work`, in multiplications,
/// pays for that. The ranges depend on the threads and their speed, so what the body computes for an index must not. It
/// runs without the caller's working precision.
template <class Body>
void share_range(std::ptrdiff_t count, double work, const Body& body) {
  const auto call = [](const void* erased, std::ptrdiff_t first, std::ptrdiff_t end) {
    (*static_cast<const Body*>(erased))(first, end);
  };
  Team::share({call, &body, count}, work);
}

}  // namespace halpern::detail
