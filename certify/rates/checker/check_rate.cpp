#include "certify/rates/checker/check_rate.hpp"

#include <fmt/core.h>

#include "certify/rates/checker/nonnegative.hpp"

namespace halpern::detail::rates {
namespace {

struct Flaw : std::logic_error {
  using std::logic_error::logic_error;
};

void demand(bool holds, std::string_view what) {
  if (!holds) throw Flaw(std::string(what));
}

/// One t, or every t of the tail.
using When = std::optional<Steps>;

/// A stage, with its facts written out.
struct Ground {
  Ground(const Setting& setting, Stage of, const StagePlan& by) : stage(std::move(of)), plan(by) {
    for (const Fact& fact : plan.facts) facts.push_back(quadratic_of(fact, setting, stage, plan.shears));
  }

  /// Adds weight · V at these vectors.
  void add(Quadratic& sum, const Laurent& weight, const Invariant& V, const std::vector<Form>& x, bool later) const {
    const auto now = [&](const Laurent& value) { return weight * (later ? one_step_later(value) : value); };
    sum.add_constant(now(V.constant));
    for (std::size_t a = 0; a < x.size(); ++a) {
      Form row;
      for (std::size_t b = 0; b <= a; ++b) row = row + now(V.P.at(a).at(b)) * x[b];
      sum.add_product(Rational(1), sheared(x[a], plan.shears), sheared(row, plan.shears));
    }
  }

  Stage stage;
  const StagePlan& plan;
  std::vector<Quadratic> facts;
};

class RateChecker {
 public:
  RateChecker(const TimedMethod& method, const RateProof& proof)
      : clock_(method.clock),
        proof_(proof),
        tail_{proof.reach, proof.bernstein_degree},
        first_(method.setting,
               first_stage(method, static_cast<int>(proof.layout.state.runs.size()), proof.layout.evaluated),
               proof.first),
        step_(method.setting, step_stage(method, proof.layout), proof.step),
        output_(method.setting, output_stage(method, proof.layout, proof.tangent), proof.output) {
    for (int slot = 0; slot < proof.layout.slots; ++slot) slots_.push_back(Form::unit(first_slot + slot));
  }

  void check() const {
    demand(proof_.constant >= 0 && proof_.order > 0 && tail_.degree > 0, "the claim");
    demand(bound_on_s(clock_, std::ssize(proof_.head) + 1) <= proof_.reach, "the reach of the tail");
    for (const Laurent& base : clock_.bases)
      demand(is_positive_up_to(base, bound_on_s(clock_, 0)), "that a divisor or a prox step is positive");
    keeps_layout(first_);
    keeps_layout(step_);

    gives(first_, {}, proof_.starts, moment_at(1).invariants, 0);
    for (Steps t = 1; t <= std::ssize(proof_.head); ++t) check(moment_at(t), moment_at(t + 1), t);
    check(proof_.tail, proof_.tail, std::nullopt);
  }

 private:
  [[nodiscard]] const Moment& moment_at(Steps t) const {
    return t <= std::ssize(proof_.head) ? proof_.head[t - 1] : proof_.tail;
  }

  /// With the passed vectors as its slots, the layout is true after the stage.
  void keeps_layout(const Ground& ground) const {
    const auto is = [&](const Form& in_slots, const Form& vector) {
      Form value;
      for (int i = 0; i < in_slots.size(); ++i) {
        demand((one_step_later(in_slots.at(i)) - in_slots.at(i)).empty(), "that the layout is constant");
        value = value + in_slots.at(i) * (i < first_slot ? Form::unit(i) : ground.plan.passed.at(i - first_slot));
      }
      return is_same_vector(ground.stage.clock, value, vector);
    };
    const State& claimed = proof_.layout.state;
    const State& actual = ground.stage.state;
    demand(std::ssize(ground.plan.passed) == proof_.layout.slots && is(claimed.anchor, actual.anchor), "the layout");
    for (std::size_t run = 0; run < actual.runs.size(); ++run)
      demand(std::ranges::equal(claimed.runs.at(run), actual.runs[run], is), "the layout of the variables");
    for (const auto list : {&State::of_G, &State::of_r}) {
      for (const Evaluation& each : claimed.*list) {
        const auto is_it = [&](const Evaluation& known) {
          return is(each.point, known.point) && is(each.value, known.value);
        };
        demand(std::ranges::any_of(actual.*list, is_it), "the layout of the evaluations");
      }
    }
  }

  void check(const Moment& now, const Moment& next, When when) const {
    gives(step_, now.invariants, now.steps, next.invariants, when);

    const Laurent room = raised(proof_.weight, clock_.degree) - raised(clock_.t(), proof_.order);
    demand(is_nonnegative(proof_.weight, when) && is_nonnegative(room, when), "the weight");
    Quadratic sum(output_.stage.size());
    const Form error = sheared(output_.stage.error, output_.plan.shears);
    sum.add_product(-proof_.weight, error, error);
    sum.add_constant(Rational(proof_.constant * proof_.constant));
    completes(sum, output_, now.invariants, now.output, when, "the bound");
  }

  void gives(const Ground& ground, const std::vector<Invariant>& before, const std::vector<Argument>& arguments,
             const std::vector<Invariant>& after, When when) const {
    for (std::size_t k = 0; k < after.size(); ++k) {
      Quadratic sum(ground.stage.size());
      ground.add(sum, Rational(-1), after[k], ground.plan.passed, true);
      completes(sum, ground, before, arguments.at(k), when, "the step");
    }
  }

  /// `sum` is minus the goal.
  void completes(Quadratic& sum, const Ground& ground, const std::vector<Invariant>& invariants,
                 const Argument& argument, When when, std::string_view name) const {
    const std::string part = when ? fmt::format("{} at t = {}", name, *when) : fmt::format("{} for large t", name);
    for (std::size_t k = 0; k < invariants.size(); ++k) {
      const Laurent& multiplier = argument.of_invariants.at(k);
      demand(is_nonnegative(multiplier, when), "a multiplier of " + part);
      if (!multiplier.empty()) ground.add(sum, multiplier, invariants[k], slots_, false);
    }
    for (std::size_t k = 0; k < ground.facts.size(); ++k) {
      const Laurent& multiplier = argument.of_facts.at(k);
      demand(ground.plan.facts[k].kind == Fact::Kind::orthogonal || is_nonnegative(multiplier, when),
             "a multiplier of " + part);
      sum.add(-multiplier, ground.facts[k]);
    }
    demand(when ? is_nonnegative_at(ground.stage.clock, sum, *when)
                : is_nonnegative_in(clock_, sum, tail_, argument.clearing, argument.scales),
           part);
  }

  [[nodiscard]] bool is_nonnegative(const Laurent& value, When when) const {
    if (value.terms().size() <= 1) return value.empty() || value.terms().front().factor > 0;
    Quadratic alone(0);
    alone.add_constant(value * power_of_s(-value.least_power()));
    return when ? is_nonnegative_at(clock_, alone, *when) : is_nonnegative_in(clock_, alone, tail_, {}, {0});
  }

  const Clock& clock_;
  const RateProof& proof_;
  Tail tail_;
  Ground first_, step_, output_;
  std::vector<Form> slots_;
};

}  // namespace

std::optional<std::string> flaw_in(const TimedMethod& method, const RateProof& proof) {
  constexpr long bits = 192;
  const Precision precision(bits);
  try {
    RateChecker(method, proof).check();
    return std::nullopt;
  } catch (const std::logic_error& flaw) {
    return flaw.what();
  }
}

}  // namespace halpern::detail::rates
