#include "halpern/parallel/team.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <deque>
#include <exception>
#include <map>
#include <numeric>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "halpern/scalars/require.hpp"

namespace halpern::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// Handing over a range costs about a microsecond, and this takes some twenty.
constexpr double least_work_of_a_range = 2e4;

/// Tasks follow each other within microseconds, and waking a thread takes fifty. So it stays awake for a while, though
/// it gives way to any other that wants its core.
template <class Value, class Wanted>
Value await(const std::atomic<Value>& value, Wanted wanted) {
  constexpr int eager_looks = 2000;
  const auto bedtime = Clock::now() + std::chrono::microseconds(500);
  for (int looks = 0;; looks = std::min(looks + 1, eager_looks)) {
    const Value seen = value.load();
    if (wanted(seen)) return seen;
    if (looks < eager_looks) continue;
    Clock::now() < bedtime ? std::this_thread::yield() : value.wait(seen);
  }
}

}  // namespace

/// The threads' shares of one kind of task. Cores differ in speed, as do the parts of a range, so a thread that was
/// late gets less next time.
class Team::Shares {
 public:
  void resize(int threads) {
    if (std::ssize(shares_) != threads) shares_.assign(threads, 1);
    total_ = std::accumulate(shares_.begin(), shares_.end(), 0.0);
  }

  [[nodiscard]] std::ptrdiff_t border(int thread, std::ptrdiff_t count) const {
    return std::llround(static_cast<double>(count) *
                        (std::accumulate(shares_.begin(), shares_.begin() + thread, 0.0) / total_));
  }

  /// Shares are relative to the caller's, which is the first.
  void learn(int thread, bool was_late) {
    constexpr double correction = 1.03;
    shares_[thread] = std::clamp(was_late ? shares_[thread] / correction : shares_[thread] * correction, 0.25, 4.0);
  }

 private:
  std::vector<double> shares_;
  double total_ = 0;
};

/// A thread that takes the same range of each task, and so finds its data in its own cache.
class Team::Helper {
 public:
  Helper() : thread_([this] { serve(); }) {}
  ~Helper() { set(State::dismissed); }
  Helper(const Helper&) = delete;
  Helper& operator=(const Helper&) = delete;

  void offer(const Team::Task& task, std::ptrdiff_t first, std::ptrdiff_t end) {
    task_ = task;
    first_ = first;
    end_ = end;
    set(State::offered);
  }

  /// On a busy machine the thread may not have begun, and the caller then does the work itself.
  std::exception_ptr collect() {
    take_offer();
    await(state_, [](State state) { return state == State::idle; });
    return std::exchange(failure_, nullptr);
  }

  [[nodiscard]] Clock::time_point finished() const { return finished_; }

 private:
  enum class State { idle, offered, taken, dismissed };

  void set(State state) {
    state_ = state;
    state_.notify_all();
  }

  void take_offer() {
    State expected = State::offered;
    if (!state_.compare_exchange_strong(expected, State::taken)) return;
    try {
      if (first_ < end_) task_.call(task_.body, first_, end_);
    } catch (...) {
      failure_ = std::current_exception();
    }
    finished_ = Clock::now();
    set(State::idle);
  }

  void serve() {
    const auto is_news = [](State state) { return state == State::offered || state == State::dismissed; };
    while (await(state_, is_news) == State::offered) take_offer();
  }

  alignas(64) std::atomic<State> state_ = State::idle;
  Team::Task task_{};
  std::ptrdiff_t first_ = 0;
  std::ptrdiff_t end_ = 0;
  std::exception_ptr failure_;
  Clock::time_point finished_;
  std::jthread thread_;
};

class Team::Crew {
 public:
  explicit Crew(int threads) : threads_(threads) {}

  void share(const Task& task, double work) {
    const double worthwhile = std::min(work / least_work_of_a_range, static_cast<double>(task.count));
    const int ranges = busy_ || worthwhile < 2 ? 1 : hire(worthwhile);
    if (ranges == 1) return task.call(task.body, 0, task.count);

    busy_ = true;
    Shares& shares = shares_[{task.call, task.count}];
    shares.resize(ranges);
    const auto border = [&](int range) { return shares.border(range, task.count); };
    for (int range = 1; range < ranges; ++range) helpers_[range - 1].offer(task, border(range), border(range + 1));
    std::exception_ptr failure;
    try {
      if (border(1) > 0) task.call(task.body, 0, border(1));
    } catch (...) {
      failure = std::current_exception();
    }
    const Clock::time_point finished = Clock::now();
    for (int range = 1; range < ranges; ++range) {
      if (const std::exception_ptr theirs = helpers_[range - 1].collect(); !failure) failure = theirs;
      shares.learn(range, helpers_[range - 1].finished() > finished);
    }
    busy_ = false;
    if (failure) std::rethrow_exception(failure);
  }

  static inline constinit thread_local Crew* current = nullptr;

 private:
  /// The threads at hand, with the caller's, up to so many.
  int hire(double most) {
    if (threads_ == 0) threads_ = available_cores();
    const auto wanted = static_cast<int>(std::min<double>(most, threads_));
    try {
      while (std::ssize(helpers_) + 1 < wanted) helpers_.emplace_back();
    } catch (const std::system_error&) {
      threads_ = static_cast<int>(helpers_.size()) + 1;  // the system allows no more
    }
    return std::min(wanted, threads_);
  }

  int threads_;
  bool busy_ = false;
  std::map<std::pair<decltype(Task::call), std::ptrdiff_t>, Shares> shares_;
  std::deque<Helper> helpers_;
};

void Pipeline::await_finish(int job) const {
  await(finished_[job], [](int finished) { return finished != 0; });
}

int available_cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

Team::Team(int threads) {
  require(threads >= 0, "the number of threads", static_cast<double>(threads), "at least 0");
  if (Crew::current != nullptr) return;
  crew_ = std::make_unique<Crew>(threads);
  Crew::current = crew_.get();
}

Team::~Team() {
  if (crew_) Crew::current = nullptr;
}

void Team::share(const Task& task, double work) {
  Crew::current != nullptr ? Crew::current->share(task, work) : task.call(task.body, 0, task.count);
}

}  // namespace halpern::detail
