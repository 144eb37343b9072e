#include "certify/own/test_inequality.hpp"

#include "certify/campaign/planted.hpp"
#include "certify/own/odometer.hpp"
#include "certify/own/own_campaign.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/plan.hpp"

namespace halpern {
namespace {

using detail::claims::Instance, detail::claims::Sides, detail::claims::TooManyDraws;

/// An oracle that can be made to go through every sequence of draws of one step.
class ScriptedOracle final : public Oracle<BigFloat> {
 public:
  explicit ScriptedOracle(const Oracle<BigFloat>& inner) : Oracle(inner.problem()), inner_(inner) {}

  [[nodiscard]] std::string_view name() const override { return inner_.name(); }
  [[nodiscard]] Constants<BigFloat> constants() const override { return inner_.constants(); }
  [[nodiscard]] std::optional<Index> terms() const override { return inner_.terms(); }
  [[nodiscard]] std::vector<Outcome<BigFloat>> outcomes(const Vector<BigFloat>& z) const override {
    return inner_.outcomes(z);
  }
  void evaluate(const Vector<BigFloat>& z, const Sample& sample, Vector<BigFloat>& estimate) const override {
    inner_.evaluate(z, sample, estimate);
  }

  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<BigFloat>& z) const override {
    if (!script_) return inner_.draw(key, z);
    const std::vector<Outcome<BigFloat>> choices = inner_.outcomes(z);
    if (choices.empty()) throw TooManyDraws{};
    const Outcome<BigFloat>& chosen = choices[script_->odometer.choose(choices.size())];
    script_->probability *= chosen.probability;
    script_->ways *= static_cast<double>(choices.size());
    if (script_->ways > detail::claims::most_ways) throw TooManyDraws{};
    return {chosen.sample.index, key};
  }

  /// Sets `kind` if the samples differ.
  BigFloat expectation(const Stepper<BigFloat>& before, const RandomKey& key, const WatchedStep::Quantity& quantity,
                       Sides::Kind& kind) {
    detail::claims::Odometer odometer;
    BigFloat sum(0);
    do {
      const auto after = before.clone();
      script_.emplace(odometer);
      try {
        after->step(draw(key, after->point()));
      } catch (...) {
        script_.reset();
        throw;
      }
      if (script_->ways > 1) kind = Sides::Kind::averaged;
      const BigFloat probability = script_->probability;
      script_.reset();
      sum += probability * quantity(*after);
    } while (odometer.advance());
    return sum;
  }

 private:
  struct Script {
    explicit Script(detail::claims::Odometer& choices) : odometer(choices) {}

    detail::claims::Odometer& odometer;
    double ways = 1;
    BigFloat probability = 1;
  };

  const Oracle<BigFloat>& inner_;
  mutable std::optional<Script> script_;
};

/// The claim at each step; empty if the method does not apply.
std::vector<Sides> sides_of_run(const Instance& instance, Steps steps, SolveOptions options, const StepClaim& claim,
                                const ProblemClass& problems) {
  const detail::claims::Planted<BigFloat> planted = detail::claims::plant<BigFloat>(instance, problems);
  ScriptedOracle oracle(*planted.oracle);
  if (!detail::why_not(detail::definition_of<BigFloat>(options.method, options.own_method), oracle).empty()) return {};
  options.mu = problems.mu;
  options.rho = problems.rho;
  const Result<BigFloat> planned = plan(oracle, options);
  std::unique_ptr<Stepper<BigFloat>> after = make_stepper(oracle, options, planned);

  std::vector<Sides> sides;
  for (RandomKey key{instance.seed}; key.step < steps; ++key.step) {
    detail::throw_if_interrupted();
    const std::unique_ptr<Stepper<BigFloat>> before = after->clone();
    after->step(oracle.draw(key, after->point()));
    Sides::Kind kind = Sides::Kind::direct;
    const auto mean = [&](const WatchedStep::Quantity& quantity) {
      return oracle.expectation(*before, key, quantity, kind);
    };
    try {
      const std::optional<StatedInequality> stated = claim(
          {*planted.problem, planted.solution, planned.constants, planned.parameters, key.step, *before, *after, mean});
      sides.push_back(stated ? Sides{kind, stated->left, stated->right} : Sides{});
    } catch (const TooManyDraws&) {
      sides.push_back({Sides::Kind::untested});
    }
  }
  return sides;
}

}  // namespace

ClaimResult test_inequality(const std::string& name, const SolveOptions& method, const StepClaim& claim,
                            const CampaignOptions& campaign) {
  if (!claim) throw InputError("an inequality needs a function that gives its sides");
  SolveOptions options = method;
  options.limits = {.steps = method.limits.steps.value_or(30)};
  detail::claims::validate_effort({.steps = options.limits.steps});
  // The paper's methods search for a schedule on each problem, which takes far longer than the run.
  const double work_of_plan =
      detail::is_papers(options.method) && options.schedule.kind != ScheduleKind::paper ? 300 : 0;
  const auto watch = [&](const Instance& instance, Steps steps, const detail::claims::Arithmetic& arithmetic) {
    const Precision precision(*arithmetic.bits);
    return detail::claims::WatchedRun{{sides_of_run(instance, steps, options, claim, campaign.problem_class)},
                                      "",
                                      detail::claims::work_in_mpfr * (static_cast<double>(steps) + work_of_plan)};
  };
  const MethodInfo& info = detail::definition_of<BigFloat>(options.method, options.own_method).info();
  return detail::claims::test_own_claims({.titles = {{name, "your own"}},
                                          .watch = watch,
                                          .first_look = {128},
                                          .draws_samples = info.draws_samples,
                                          .steps = *options.limits.steps,
                                          .problems = 100,
                                          .seed = options.seed},
                                         campaign)
      .front();
}

}  // namespace halpern
