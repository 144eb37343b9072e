#pragma once

#include "halpern/solve/built_in.hpp"
#include "halpern/solve/replicas.hpp"

#include "halpern/parallel/grace_period.hpp"
#include "halpern/parallel/ordered_work.hpp"
#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/driver.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/measurement_bytes.hpp"
#include "halpern/solve/plan.hpp"
#include "halpern/solve/progress_watch.hpp"
#include "halpern/solve/start.hpp"

namespace halpern {
namespace detail {

struct CutShort {};

inline void write_confidence(ByteWriter& writer, const std::optional<Confidence>& confidence) {
  writer.write_integer(confidence ? 1 : 0);
  if (!confidence) return;
  writer.write_number(confidence->level);
  for (const auto& bound : {confidence->gap, confidence->residual})
    writer.write_number(bound.value_or(infinity<double>()));
  writer.write_integer(confidence->rigorous ? 1 : 0);
  writer.write_integer(confidence->oracle_calls);
}

inline std::optional<Confidence> read_confidence(ByteReader& reader) {
  if (reader.read_integer() == 0) return std::nullopt;
  const auto bound = [&] { return finite_or_absent(reader.read_number<double>()); };
  return Confidence{reader.read_number<double>(), bound(), bound(), reader.read_integer() != 0, reader.read_integer()};
}

/// One replica as bytes: its status, its last measures, the first one's kernel and point, its notes, and its trace.
template <Scalar T>
std::string run_replica(const Oracle<T>& oracle, const SolveOptions& options, const ReplicaOptions& replicas,
                        Result<T> result, Index number, const Stopwatch& stopwatch) {
  ByteWriter trace;
  Observer<T> observer;
  if (replicas.trace) observer.trace = [&](const Measurement<T>& row) { write_measurement(trace, row); };
  if (replicas.keep_going) observer.keep_going = [&](Steps, double) { return replicas.keep_going(); };
  SolveOptions numbered = options;
  numbered.replica += static_cast<std::uint32_t>(number);
  // Only the first replica's bound is reported.
  if (number > 0 && !options.limits.tolerance) {
    numbered.confidence.reset();
    numbered.confidence_calls.reset();
  }
  drive(*make_run(oracle, numbered, result), oracle, numbered, observer, stopwatch, result);

  ByteWriter writer;
  writer.write_integer(static_cast<int>(result.status));
  write_measurement(writer, result);
  if (number == 0) {
    writer.write_text(result.kernel);
    write_vector(writer, result.point);
    write_confidence(writer, result.confidence);
    write_vector(writer, result.last_iterate);
    writer.write_number(result.residual_estimate.value_or(infinity<T>()));
  }
  writer.write_integer(std::ssize(result.notes));
  for (const std::string& note : result.notes) writer.write_text(note);
  return writer.bytes() + trace.bytes();
}

template <Scalar T>
void add_replica(Replicas<T>& all, Index number, std::string_view bytes) {
  ByteReader reader(bytes);
  const auto status = static_cast<Status>(reader.read_integer());
  const Measurement<T> last = read_measurement<T>(reader);
  const bool cut_short = status == Status::interrupted || status == Status::time_limit;
  if (number == 0 || (all.status != Status::diverged && status != Status::converged)) all.status = status;
  if (cut_short && number > 0) throw CutShort{};

  if (number == 0) {
    static_cast<Measurement<T>&>(all.first) = last;
    all.first.status = status;
    all.first.kernel = reader.read_text();
    all.first.point = read_vector<T>(reader);
    all.first.confidence = read_confidence(reader);
    all.first.last_iterate = read_vector<T>(reader);
    all.first.residual_estimate = finite_or_absent(reader.read_number<T>());
  }
  // Replicas mostly have the same to say, so only the first that has anything is heard.
  const bool is_heard = all.first.notes.empty();
  for (Index left = reader.read_count(); left > 0; --left) {
    const std::string note(reader.read_text());
    if (note == unshared_sample) withdraw_for_unshared_samples(all.first);
    if (is_heard) all.first.notes.push_back("replica " + std::to_string(number + 1) + ": " + note);
  }
  ++all.count;
  ++all.statuses[status];
  if (status != Status::diverged) add_to_spreads(all.final, last);
  while (!reader.done()) {
    const Measurement<T> row = read_measurement<T>(reader);
    add_to_spreads(all.trace[row.steps], row);
  }
  if (cut_short) throw CutShort{};
}

}  // namespace detail

template <Scalar T>
Replicas<T> solve_replicas(const Oracle<T>& oracle, const SolveOptions& options, const ReplicaOptions& replicas) {
  if (options.start) {
    return detail::from_start(oracle, options, [&](const Oracle<T>& moved, const SolveOptions& rest) {
      return solve_replicas(moved, rest, replicas);
    });
  }
  const detail::Stopwatch stopwatch;
  detail::require_replicas(replicas.count + options.replica);
  detail::require_replicas(replicas.count);
  if (options.checkpoint) throw InputError("a checkpoint holds one run, and cannot be used with replicas");
  SolveOptions bounded = detail::with_default_steps<T>(options);
  // Otherwise the first replica would use all the time.
  if (!bounded.limits.steps) bounded.limits.steps = detail::step_limit({.tolerance = options.limits.tolerance});
  const Result<T> planned = [&] {
    const detail::GracePeriod grace;
    return plan(oracle, bounded);
  }();
  if (planned.method == Method::restarted) {
    throw InputError(std::string(name_of(planned.method)) + " takes no samples, so its replicas would all be the same");
  }

  Replicas<T> all;
  all.first = planned;
  try {
    detail::for_each_in_order(
        replicas.count, detail::is_thread_safe<T>() ? replicas.threads : 1,
        [&](Index number) { return detail::run_replica(oracle, bounded, replicas, planned, number, stopwatch); },
        [&](Index number, std::string_view bytes) {
          detail::add_replica(all, number, bytes);
          if (replicas.progress) replicas.progress(all.count);
        });
  } catch (const detail::CutShort&) {  // NOLINT(bugprone-empty-catch): the status says so
  }
  if (all.status == Status::diverged) detail::withdraw_guarantee(all.first);
  if (all.final.residual.count() > 0) {
    detail::finishes_in_time(
        [&] { detail::note_contradiction<T>(oracle.problem(), all.final.residual.root_mean_square(), all.first); });
  }
  all.seconds = stopwatch.seconds();
  return all;
}

HALPERN_INSTANCE Replicas<double> solve_replicas(const Oracle<double>&, const SolveOptions&, const ReplicaOptions&);
HALPERN_INSTANCE Replicas<BigFloat> solve_replicas(const Oracle<BigFloat>&, const SolveOptions&, const ReplicaOptions&);

}  // namespace halpern
