#include "certify/problem/examiner.hpp"

#include "certify/problem/shifted.hpp"

namespace halpern::detail::claims {
namespace {

template <Scalar T>
class ExaminerIn final : public Examiner {
 public:
  ExaminerIn(const Arithmetic& arithmetic, Subject<T> subject, const Plan& plan)
      : trusted_bits_(arithmetic.trusted_bits), subject_(std::move(subject)), plan_(&plan), unshifted_(input()) {}

  [[nodiscard]] Tallies check_probe(Index probe, const Request& request) const override {
    const Precision precision(bits_);
    Tallies tallies;
    claims::check_probe(unshifted_, plan_->structure, plan_->probes[probe], probe, plan_->stated.D, request, tallies);
    return tallies;
  }

  void prepare_runs() override {
    const Precision precision(bits_);
    TrialInput<T> lemmas = input();
    lemmas.effort = plan_->for_lemmas;
    lemmas.stepper = subject_.stepper;
    // Every L is valid for a constant operator, and ρ = 1/L needs a positive one.
    if (lemmas.constants.L == 0) lemmas.constants.L = subject_.problem->lipschitz();
    if (plan_->solution) {
      shifted_.emplace(*subject_.problem, subject_.solution.value_or(plan_->solution->template cast<T>()),
                       plan_->structure.saddle);
      lemmas.oracle = &shifted_oracle_.emplace(*shifted_, *subject_.oracle);
      lemmas.solution = shifted_->solution();
      lemmas.has_saddle_function = plan_->structure.saddle;
    }
    for_runs_.emplace(std::move(lemmas));
  }

  [[nodiscard]] Tallies check_run(Index run, const Request& request) const override {
    const Precision precision(bits_);
    Tallies tallies;
    claims::check_run(static_cast<Run>(run), *for_runs_, plan_->schedules, request, tallies);
    return tallies;
  }

 private:
  [[nodiscard]] TrialInput<T> input() const {
    TrialInput<T> made = assumption_input(subject_, *plan_);
    made.trusted_bits = trusted_bits_;
    return made;
  }

  long bits_ = working_precision();
  long trusted_bits_;
  Subject<T> subject_;
  const Plan* plan_;
  Trial<T> unshifted_;
  std::optional<ShiftedProblem<T>> shifted_;
  std::optional<ShiftedOracle<T>> shifted_oracle_;
  std::optional<Trial<T>> for_runs_;
};

}  // namespace

template <Scalar T>
Subject<T> completed(Subject<T> subject) {
  if (!subject.problem) throw InputError("a subject needs a problem");
  if (!subject.oracle) subject.oracle = subject.problem->oracle(OracleKind::exact);
  if (&subject.oracle->problem() != subject.problem.get()) {
    throw InputError("a subject's oracle must be that of its problem");
  }
  if (subject.solution) {
    require_size("the subject's solution", subject.solution->size(), subject.problem->size());
    require_finite("the subject's solution", *subject.solution);
  }
  return subject;
}

template <Scalar T>
TrialInput<T> assumption_input(const Subject<T>& subject, const Plan& plan) {
  const auto upper_bound = [](const char* name, const Rational& stated) {
    T value = from_rational<T>(stated, Rounding::up);
    require(stated >= 0 && isfinite(value), name, from_rational<T>(stated), "finite and at least 0");
    return value;
  };
  const StatedConstants& stated = plan.stated;
  Constants<T> constants = subject.oracle->constants();
  if (stated.Lambda && !constants.Lambda) {
    throw InputError("Lambda is stated, but the '" + std::string(subject.oracle->name()) + "' oracle has none");
  }
  if (stated.L) constants.L = upper_bound("L", *stated.L);
  if (stated.B) constants.B = upper_bound("B", *stated.B);
  if (stated.sigma) constants.sigma = upper_bound("sigma", *stated.sigma);
  if (stated.Lambda) constants.Lambda = upper_bound("Lambda", *stated.Lambda);
  if (stated.D) upper_bound("D", *stated.D);
  return {.oracle = subject.oracle.get(),
          .constants = constants,
          .can_list_outcomes = plan.structure.can_list_outcomes,
          .effort = plan.for_assumptions,
          .seed = plan.seed};
}

template Subject<double> completed(Subject<double>);
template TrialInput<double> assumption_input(const Subject<double>&, const Plan&);

std::unique_ptr<Examiner> make_examiner(const Arithmetic& arithmetic, const Subject<double>& in_double,
                                        const SubjectSource& source, const Plan& plan) {
  if (!arithmetic.bits) return std::make_unique<ExaminerIn<double>>(arithmetic, in_double, plan);
  const Precision precision(*arithmetic.bits);
  Subject<BigFloat> subject = completed(source.in_mpfr());
  require_size("the problem in MPFR", subject.problem->size(), in_double.problem->size());
  return std::make_unique<ExaminerIn<BigFloat>>(arithmetic, std::move(subject), plan);
}

}  // namespace halpern::detail::claims
