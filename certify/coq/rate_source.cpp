#include "certify/coq/rate_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "certify/coq/literals.hpp"
#include "certify/coq/rate_literals.hpp"
#include "certify/coq/recurrence_term.hpp"
#include "certify/rates/checker/nonnegative.hpp"

namespace halpern::detail {
namespace {

constexpr std::string_view method_file_template =
    R"((* A halpern certificate of a method file's rate, format 1. To check it: halpern check FILE.v *)
From Halpern Require Import MethodCertificate.

Definition recurrence : Method :=
{recurrence}.

Definition constant : Q := {constant}.

Definition claim : Claim.t := {{|
  Claim.method := recurrence;
  Claim.on_problem := [{on_problem}];
  Claim.on_oracle := [{on_oracle}];
  Claim.measure := {measure};
  Claim.constant := constant;
  Claim.rate := {rate}
|}}.

(* The rest is evidence, which the checker does not trust. MethodRates/RateChecker.v says what its parts are. *)
{parts}
Definition evidence : Evidence.t := {{|
  Evidence.shift := {shift};
  Evidence.speed := {speed};
  Evidence.degree := {degree};
  Evidence.other_bases := {bases};
  Evidence.single_terms := {single_terms};
  Evidence.first_reach := {first_reach};
  Evidence.order := {order};
  Evidence.weight := {weight};
  Evidence.layout := {layout};
  Evidence.first := first_plan;
  Evidence.step := step_plan;
  Evidence.output := output_plan;
  Evidence.starts := {starts};
  Evidence.head := [{head}];
  Evidence.tail := tail_moment;
  Evidence.reach := {reach};
  Evidence.bernstein_degree := {bernstein_degree}
|}}.

Lemma accepted : check_method claim evidence = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem certified_rate : method_guarantee claim.
Proof. exact (method_certificate_sound claim evidence accepted). Qed.
)";

/// The assumptions of one kind, in the order in which Coq's facts count them.
class CoqAssumptions {
 public:
  void add(rates::Fact::Kind gives, std::string text) {
    places_[gives] = texts_.size();
    add(std::move(text));
  }
  void add(std::string text) { texts_.push_back(std::move(text)); }

  [[nodiscard]] bool gives(rates::Fact::Kind kind) const { return places_.contains(kind); }
  [[nodiscard]] std::size_t place(rates::Fact::Kind kind) const { return places_.at(kind); }
  [[nodiscard]] std::string text() const { return fmt::format("{}", fmt::join(texts_, "; ")); }

 private:
  std::vector<std::string> texts_;
  std::map<rates::Fact::Kind, std::size_t> places_;
};

namespace literal = rate_literals;

class CoqRateWriter {
  using Kind = rates::Fact::Kind;

 public:
  CoqRateWriter(const rates::TimedMethod& method, const rates::RateProof& proof)
      : method_(method),
        proof_(proof),
        first_(first_stage(method, static_cast<int>(proof.layout.state.runs.size()), proof.layout.evaluated)),
        step_(step_stage(method, proof.layout)) {
    assume_of_problem();
    if (method.file->runs(recurrence::Op::sample)) assume_of_oracle();
  }

  [[nodiscard]] std::string write() const {
    const rates::Clock& clock = method_.clock;
    std::string parts = plan("first_plan", first_, proof_.first) + plan("step_plan", step_, proof_.step) +
                        plan("output_plan", output_stage(method_, proof_.layout, proof_.tangent), proof_.output);
    std::vector<std::string> head;
    for (const rates::Moment& each : proof_.head)
      parts += moment(head.emplace_back(fmt::format("moment_{}", head.size() + 1)), each);
    parts += moment("tail_moment", proof_.tail);
    const std::string measure = proof_.tangent ? "Tangent" : "GradientMapping " + stated(method_.setting.L);
    return fmt::format(method_file_template, fmt::arg("recurrence", coq_recurrence(method_)),
                       fmt::arg("constant", coq_rational(proof_.constant)), fmt::arg("on_problem", on_problem_.text()),
                       fmt::arg("on_oracle", on_oracle_.text()), fmt::arg("measure", measure),
                       fmt::arg("rate", coq_rational(clock.rate(proof_.order))), fmt::arg("parts", parts),
                       fmt::arg("shift", literal::number(clock.shift)), fmt::arg("speed", literal::number(clock.speed)),
                       fmt::arg("degree", clock.degree),
                       fmt::arg("bases", literal::list(std::span(clock.bases).subspan(1), literal::series)),
                       fmt::arg("single_terms", single_terms()),
                       fmt::arg("first_reach", literal::number(bound_on_s(clock, 0))), fmt::arg("order", proof_.order),
                       fmt::arg("weight", literal::series(proof_.weight)), fmt::arg("layout", layout()),
                       fmt::arg("starts", arguments(proof_.starts)), fmt::arg("head", fmt::join(head, "; ")),
                       fmt::arg("reach", literal::number(proof_.reach)),
                       fmt::arg("bernstein_degree", proof_.bernstein_degree));
  }

 private:
  static std::string stated(const Rational& value) { return "(" + coq_rational(value) + ")"; }

  void assume_of_problem() {
    const rates::Setting& known = method_.setting;
    on_problem_.add(Kind::lipschitz, "Lipschitz " + stated(known.L));
    on_problem_.add(Kind::distance, "Distance " + stated(known.D));
    if (known.mu > 0 || known.rho >= 0) on_problem_.add(Kind::monotone, "Monotone " + stated(known.mu));
    const auto uses_rho = [](const rates::StagePlan* plan) {
      return std::ranges::count(plan->facts, Kind::comonotone, &rates::Fact::kind) > 0;
    };
    if (known.rho != 0 || std::ranges::any_of(std::array{&proof_.first, &proof_.step, &proof_.output}, uses_rho))
      on_problem_.add(Kind::comonotone, "Comonotone " + stated(known.rho));
    if (known.unconstrained) on_problem_.add("Unconstrained");
  }

  /// Whether Coq will see that each sample is taken in dom r.
  [[nodiscard]] bool samples_in_domain(const rates::Stage& stage) const {
    return method_.setting.unconstrained || std::ranges::all_of(stage.unknowns, [&](const rates::Unknown& unknown) {
             return unknown.kind != rates::Unknown::Kind::noise ||
                    is_same_vector(stage.clock, unknown.at, stage.state.anchor) ||
                    evaluation_at(stage.clock, stage.state.of_r, unknown.at) != nullptr;
           });
  }

  void assume_of_oracle() {
    const rates::Setting& known = method_.setting;
    const bool everywhere = !samples_in_domain(first_) || !samples_in_domain(step_);
    if (everywhere) on_oracle_.add("UnbiasedEverywhere");
    on_oracle_.add(Kind::variance, fmt::format("Variance {} {} {}", everywhere, stated(known.B), stated(known.sigma)));
    if (method_.file->shares_samples())
      on_oracle_.add(Kind::shared, fmt::format("MeanSquare {} {}", everywhere, stated(known.Lambda)));
  }

  [[nodiscard]] std::string single_terms() const {
    std::set<std::string> terms;
    for (const rates::Laurent& scalar : method_.scalars) {
      if (scalar.terms().size() == 1) terms.insert(literal::term(scalar.terms()[0].powers, scalar.terms()[0].factor));
    }
    return literal::list(terms, std::identity());
  }

  [[nodiscard]] std::string layout() const {
    const rates::State& state = proof_.layout.state;
    const auto pair = [](const rates::Evaluation& each) {
      return fmt::format("({}, {})", literal::constant_form(each.point), literal::constant_form(each.value));
    };
    return fmt::format("layout {}\n    {}\n    {}\n    {}\n    {}", proof_.layout.slots,
                       literal::constant_form(state.anchor), literal::list(state.runs.back(), literal::constant_form),
                       literal::list(state.of_G, pair), literal::list(state.of_r, pair));
  }

  [[nodiscard]] std::string fact(const rates::Fact& given) const {
    if (given.kind == Kind::subgradients) return fmt::format("Subgradients {} {}", given.i, given.j);
    if (given.kind == Kind::cycle) return fmt::format("Cycle {} {} {}", given.i, given.j, given.k);
    if (given.kind == Kind::orthogonal) return fmt::format("Orthogonal {} {}", given.i, literal::form(given.known));
    if (given.kind == Kind::distance) return fmt::format("OfProblem {} 0 0", on_problem_.place(given.kind));
    if (on_oracle_.gives(given.kind))
      return fmt::format("OfOracle {} {} {}", on_oracle_.place(given.kind), given.i, given.j);
    return fmt::format("OfProblem {} {} {}", on_problem_.place(given.kind), given.i, given.j);
  }

  [[nodiscard]] std::string plan(std::string_view name, const rates::Stage& stage, const rates::StagePlan& by) const {
    std::set<int> calls;
    const auto unknown = [&](const rates::Unknown& each) {
      const std::string at = literal::form(each.at);
      if (each.kind == rates::Unknown::Kind::value_of_G) return "ValueOfG " + at;
      if (each.kind == rates::Unknown::Kind::subgradient) {
        const auto& [powers, factor] = each.scalar.terms().at(0);
        return fmt::format("SubgradientOf {} {}", at, literal::term(powers, factor));
      }
      calls.insert(each.first_of_sample);
      return fmt::format("Noise {} {} {}", calls.size() - 1, at, literal::laurent(each.scalar));
    };
    const auto shear = [](const rates::Shear& each) {
      return fmt::format("shear {} {} {}", each.changed, each.other, literal::laurent(each.factor));
    };
    const auto written = [&](const rates::Fact& each) { return fact(each); };
    return fmt::format("Definition {} : Plan := plan\n  {}\n  {}\n  {}\n  {}.\n", name,
                       literal::list(stage.unknowns, unknown, ";\n   "),
                       literal::list(by.passed, literal::form, ";\n   "), literal::list(by.shears, shear, ";\n   "),
                       literal::list(by.facts, written));
  }

  /// Coq is much faster on whole numbers. With this factor they stay whole as bases take the place of roots.
  [[nodiscard]] Rational clearing_factor(const rates::Powers& clearing) const {
    const rates::Clock& clock = method_.clock;
    mpz_class factor = 1;
    for (std::size_t j = 0; j < clock.bases.size(); ++j) {
      mpz_class below = 1;
      for (const rates::Laurent::Term& term : clock.bases[j].terms()) below = lcm(below, term.factor.get_den());
      for (int k = 0; k < clearing[j + 1] / clock.degree + 2; ++k) factor *= below;
    }
    return factor;
  }

  [[nodiscard]] std::string argument(const rates::Argument& given) const {
    std::string scaling = "unscaled";
    if (!given.scales.empty()) {
      scaling = fmt::format("(scaling {} [{}]%Z ({}))", literal::term(given.clearing, clearing_factor(given.clearing)),
                            fmt::join(given.scales.begin(), given.scales.end() - 1, "; "), given.scales.back());
    }
    return fmt::format("(argument {} {} {})", literal::list(given.of_invariants, literal::series),
                       literal::list(given.of_facts, literal::series), scaling);
  }

  [[nodiscard]] std::string arguments(const std::vector<rates::Argument>& all) const {
    const auto written = [&](const rates::Argument& each) { return argument(each); };
    return literal::list(all, written, ";\n   ");
  }

  [[nodiscard]] std::string moment(std::string_view name, const rates::Moment& given) const {
    const auto invariant = [&](const rates::Invariant& each) {
      std::vector<rates::Laurent> weights{each.constant};
      for (int a = 0; a < proof_.layout.slots; ++a) {
        for (int b = 0; b <= a; ++b) weights.push_back(each.P.at(a).at(b));
      }
      return literal::list(weights, literal::series);
    };
    return fmt::format("Definition {} : Moment := moment\n  {}\n  {}\n  {}.\n", name,
                       literal::list(given.invariants, invariant, ";\n   "), arguments(given.steps),
                       argument(given.output));
  }

  const rates::TimedMethod& method_;
  const rates::RateProof& proof_;
  rates::Stage first_, step_;
  CoqAssumptions on_problem_, on_oracle_;
};

}  // namespace

std::string coq_source(const rates::TimedMethod& method, const rates::RateProof& proof) {
  constexpr long bits_of_first_reach = 64;
  const Precision precision(bits_of_first_reach);
  return CoqRateWriter(method, proof).write();
}

}  // namespace halpern::detail
