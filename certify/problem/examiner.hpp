#pragma once

#include "certify/campaign/agenda.hpp"
#include "certify/problem/certify_problem.hpp"
#include "certify/problem/probes.hpp"

namespace halpern::detail::claims {

/// What is decided once, in double, and then holds for every arithmetic.
struct Plan {
  Structure structure{};
  StatedConstants stated{};
  Effort for_assumptions{};
  Effort for_lemmas{};
  Schedules schedules{};
  std::uint64_t seed = 0;
  std::vector<Probe> probes{};
  std::optional<Vector<double>> solution{};
};

/// A subject in one arithmetic, ready to be checked. The plan must outlive it, and may grow until it is used.
class Examiner {
 public:
  virtual ~Examiner() = default;

  [[nodiscard]] virtual Tallies check_probe(Index probe, const Request& request) const = 0;
  /// Must come before check_run.
  virtual void prepare_runs() = 0;
  [[nodiscard]] virtual Tallies check_run(Index run, const Request& request) const = 0;
};

/// The subject, checked, with the exact oracle if it had none.
template <Scalar T>
Subject<T> completed(Subject<T> subject);

/// The unshifted problem, with the constants that are to be checked.
template <Scalar T>
TrialInput<T> assumption_input(const Subject<T>& subject, const Plan& plan);

/// `in_double` is used if the arithmetic is double, and else the source.
std::unique_ptr<Examiner> make_examiner(const Arithmetic& arithmetic, const Subject<double>& in_double,
                                        const SubjectSource& source, const Plan& plan);

}  // namespace halpern::detail::claims
