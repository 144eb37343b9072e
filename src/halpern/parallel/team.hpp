#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <vector>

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

/// Numbered jobs, of which each may need the results of earlier ones. Threads take them in order, so the earliest
/// unfinished job never waits.
class Pipeline {
 public:
  explicit Pipeline(int jobs) : finished_(jobs) {}

  /// Does jobs until none is left to take. Several threads may be in here at once. A job must not throw, since others
  /// may be waiting for it.
  template <class Job>
  void serve(const Job& job) noexcept {
    for (int k = next_++; k < std::ssize(finished_); k = next_++) {
      job(k);
      finished_[k] = 1;
      finished_[k].notify_all();
    }
  }

  /// For a job to call, with the number of an earlier one.
  void wait_for(int job) const {
    if (finished_[job] == 0) await_finish(job);
  }

 private:
  void await_finish(int job) const;

  std::vector<std::atomic<int>> finished_;
  std::atomic<int> next_ = 0;
};

}  // namespace halpern::detail
