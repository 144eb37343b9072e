#pragma once

#include <functional>
#include <map>

#include "halpern/problems/problem.hpp"
#include "halpern/solve/result.hpp"
#include "halpern/solve/spread.hpp"

namespace halpern {

struct ReplicaOptions {
  Index count = 1;
  int threads = 1;
  bool trace = false;
  /// Called many times a second from every thread. Returning false ends the work.
  std::function<bool()> keep_going{};
  /// Called on the calling thread with the number of replicas that are done.
  std::function<void(Index done)> progress{};
};

/// Each measure over the replicas in which it is finite.
template <Scalar T>
struct MeasureSpreads {
  Steps oracle_calls = 0;  ///< of one replica; in the trace alone
  double seconds = 0;      ///< when the first replica got there; likewise
  Spread<T> residual;
  Spread<T> gap;
  Spread<T> objective;
};

template <Scalar T>
struct Replicas {
  Result<T> first;  ///< what `solve` gives for these options
  /// `converged` only if all are; else `diverged` if any is; else the reason that one stopped.
  Status status = Status::diverged;
  /// The replicas in the spreads. An interrupt or the time limit leaves out those that it cuts short, except the first.
  Index count = 0;
  std::map<Status, Index> statuses;
  MeasureSpreads<T> final;                   ///< without the replicas that diverged
  std::map<Steps, MeasureSpreads<T>> trace;  ///< if it was asked for
  double seconds = 0;
};

namespace detail {

template <Scalar T>
void add_to_spreads(MeasureSpreads<T>& spreads, const Measurement<T>& row) {
  if (spreads.residual.count() == 0) spreads.seconds = row.seconds;
  spreads.oracle_calls = row.oracle_calls;
  if (row.residual) spreads.residual.add(*row.residual);
  if (row.gap) spreads.gap.add(*row.gap);
  if (row.objective) spreads.objective.add(*row.objective);
}

}  // namespace detail

/// Independent runs of one stochastic method, numbered from options.replica. The outcome is the same to the bit for
/// any number of threads, and the memory does not grow with the count. The time limit is for all together.
template <Scalar T>
Replicas<T> solve_replicas(const Oracle<T>& oracle, const SolveOptions& options, const ReplicaOptions& replicas);

}  // namespace halpern
