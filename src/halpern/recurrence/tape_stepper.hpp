#pragma once

#include "halpern/parallel/grace_period.hpp"
#include "halpern/recurrence/tape.hpp"

namespace halpern::detail::recurrence {

/// Runs a method file. `start` is part of the first step, which brings the seed. The run's k-th sample has the key of
/// step k. A step that throws leaves the state as it was.
template <Scalar T>
class TapeStepper final : public Stepper<T> {
 public:
  TapeStepper(std::shared_ptr<const Tape> tape, const MethodSetup<T>& setup)
      : Stepper<T>(setup.oracle.problem(), tape->state_size),
        tape_(std::move(tape)),
        oracle_(&setup.oracle),
        calls_of_G_(setup.oracle.terms().value_or(1)),
        scalars_(tape_->file, constants_of(setup), setup.parameters),
        spare_(tape_->registers - tape_->state_size, Vector<T>::Zero(this->problem().size())),
        one_estimate_(this->problem().size()) {
    at(tape_->anchor()) = this->problem().start();
    this->count(samples_name) = 0;
    this->set_oracle_calls(0);
  }

  void step(const Sample& sample) override {
    const Steps t = this->steps();
    Steps& samples = this->count(samples_name);
    Progress progress{{sample.key.seed, sample.key.replica, samples}, oracle_calls()};
    if (t == 0) run(tape_->start, std::nullopt, progress);
    run(tape_->step, t, progress);
    samples = progress.next_sample.step;
    this->set_oracle_calls(progress.calls);
    this->count_step();
  }

  [[nodiscard]] std::unique_ptr<Stepper<T>> clone() const override { return std::make_unique<TapeStepper>(*this); }
  [[nodiscard]] Steps oracle_calls() const override { return this->state().oracle_calls.value_or(0); }

 private:
  static constexpr std::string_view samples_name = "samples";

  struct Progress {
    RandomKey next_sample;
    Steps calls;
  };

  Vector<T>& at(int index) {
    return index < tape_->state_size ? this->vector(index) : spare_[index - tape_->state_size];
  }

  void run(const Pass& pass, std::optional<Steps> t, Progress& progress) {
    pass.prepare(scalars_, t);
    for (const Instruction& instruction : pass.instructions) {
      Vector<T>& target = at(instruction.targets.front());
      if (instruction.kind == Instruction::Kind::sample) {
        sample(instruction, progress);
      } else if (instruction.kind == Instruction::Kind::apply) {
        this->problem().apply(at(instruction.sources.front()), target);
        progress.calls += calls_of_G_;
      } else {
        combine(instruction.terms, target);
        if (instruction.kind == Instruction::Kind::prox) {
          this->problem().regularizer().prox(scalars_[instruction.scalar], view(target));
        }
      }
    }
    for (const auto& [variable, from] : pass.exchanges) at(variable).swap(at(from));
  }

  void combine(const std::vector<Term>& terms, Vector<T>& sum) {
    const auto term = [&](std::size_t k) { return scalars_[terms[k].coefficient] * at(terms[k].vector); };
    if (terms.size() == 1) sum = term(0);
    if (terms.size() == 2) sum = term(0) + term(1);
    if (terms.size() >= 3) sum = term(0) + term(1) + term(2);
    for (std::size_t k = 3; k < terms.size(); ++k) sum += term(k);
  }

  void sample(const Instruction& instruction, Progress& progress) {
    constexpr Index least_work = 64;
    const Steps size = scalars_.batch(instruction.scalar);
    for (Steps member = 0; member < size; ++member, ++progress.next_sample.step) {
      if (member > 0) throw_if_overdue(least_work + one_estimate_.size());
      const Sample drawn = oracle_->draw(progress.next_sample, at(instruction.sources.front()));
      for (std::size_t k = 0; k < instruction.sources.size(); ++k) {
        Vector<T>& sum = at(instruction.targets[k]);
        oracle_->evaluate(at(instruction.sources[k]), drawn, member == 0 ? sum : one_estimate_);
        if (member > 0) sum += one_estimate_;
      }
    }
    progress.calls += size * std::ssize(instruction.sources);
    if (size == 1) return;
    for (const int target : instruction.targets) at(target) /= T(size);
  }

  std::shared_ptr<const Tape> tape_;
  const Oracle<T>* oracle_;
  Steps calls_of_G_;
  Coefficients<T> scalars_;
  std::vector<Vector<T>> spare_;
  Vector<T> one_estimate_;
};

template <Scalar T>
MethodCode<T> code_of(const std::shared_ptr<const Tape>& tape) {
  MethodCode<T> code;
  code.stepper = [tape](const MethodSetup<T>& setup) -> std::unique_ptr<Stepper<T>> {
    return std::make_unique<TapeStepper<T>>(tape, setup);
  };
  code.why_not = [tape](const Oracle<T>& oracle) -> std::string {
    const Recurrence& file = tape->file;
    if (!oracle.problem().has_operator()) {
      return file.runs(Op::apply) ? "needs the exact operator G, but the problem is known only by samples" : "";
    }
    const bool needs_Lambda = file.shares_samples() || file.uses(Constant::Lambda, file.start.nodes) ||
                              file.uses(Constant::Lambda, file.step.nodes);
    return needs_Lambda && !oracle.constants().Lambda ? "needs a mean-square Lipschitz constant Lambda" : "";
  };
  code.choose_defaults = [tape](MethodSetup<T>& setup, const Parameters<T>& given) {
    setup.parameters = Coefficients<T>(tape->file, constants_of(setup), given).parameters();
  };
  return code;
}

}  // namespace halpern::detail::recurrence
