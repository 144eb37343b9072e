#include "certify/rates/search/shape.hpp"

#include <fmt/core.h>

#include "certify/rates/checker/check_rate.hpp"
#include "certify/rates/search/interior.hpp"
#include "certify/rates/search/rate_program.hpp"

namespace halpern::detail::rates {
namespace {

/// The Taylor series of each root must converge quickly in the tail.
Steps least_first_of_tail(const TimedMethod& method) {
  constexpr Steps longest_head = 384;
  const Clock& clock = method.clock;
  for (Steps t = clock.degree > 2 ? 24 : 12; t <= longest_head; t *= 2) {
    const Instant now(clock, static_cast<double>(t));
    const auto is_slow = [&](const Laurent& scalar) {
      return std::ranges::any_of(scalar.terms(), [&](const Laurent::Term& term) {
        for (std::size_t j = 0; j < clock.bases.size(); ++j) {
          if (term.powers[j + 1] % clock.degree != 0 && abs(now(clock.bases[j]) - 1) > 0.15) return true;
        }
        return false;
      });
    };
    if (std::ranges::none_of(method.scalars, is_slow)) return t;
  }
  throw Unprovable("the roots in its coefficients have shifts of t that are too far apart");
}

/// The tail's equations, and then the head too if the model has a first stage.
std::optional<std::map<int, Row>> completed(Ansatz& ansatz, const KnownOrders& orders) {
  orders.apply(ansatz);
  auto equations = reduce_faces(ansatz);
  if (!equations) return std::nullopt;
  if (!ansatz.model->first.facts.empty()) ansatz.add_head();
  return equations;
}

}  // namespace

Shape::Shape(std::shared_ptr<const TimedMethod> method, std::shared_ptr<const Model> model, const Ansatz& reduced)
    : kappas(reduced.kappas),
      method_(std::move(method)),
      model_(std::move(model)),
      orders_(reduced),
      first_of_tail_(reduced.first_of_tail) {}

std::optional<Shape> Shape::find(const std::shared_ptr<const TimedMethod>& method, const Outline& outline,
                                 bool with_zero_kappa) {
  // A smaller κ asks less of the method, but 0 is a case of its own: then nothing may pile up.
  const auto trials = with_zero_kappa ? std::vector<Rational>{0} : std::vector<Rational>{{1, 4}, {1, 64}};
  const Model plain(*method, outline, true);
  for (const Rational& kappa : trials) {
    const auto model = std::make_shared<Model>(plain);
    const std::optional<Ansatz> ansatz = find_interior(*model, kappa, least_first_of_tail(*method));
    if (ansatz) return Shape(method, model, *ansatz);
  }
  return std::nullopt;
}

Shape Shape::for_method(const std::shared_ptr<const TimedMethod>& method) const {
  Shape other = *this;
  other.model_ = std::make_shared<const Model>(*method, outline(), true);
  other.method_ = method;
  other.first_of_tail_ = std::max(first_of_tail_, least_first_of_tail(*method));
  return other;
}

Shape Shape::refined() const {
  Shape finer = *this;
  Outline higher = outline();
  higher.degree += 2;
  finer.model_ = std::make_shared<const Model>(*method_, std::move(higher), true);
  finer.first_of_tail_ *= 2;
  return finer;
}

std::optional<Shape> Shape::scaled_for(double constant) const {
  Outline smaller = outline();
  const Clock& clock = method_->clock;
  const double ratio =
      constant * pow(clock.speed.get_d(), smaller.error.order / (2.0 * clock.degree)) / smaller.error.size;
  if (!(ratio > 0 && ratio < 0.7)) return std::nullopt;
  smaller.error.size *= ratio;
  for (Decay& slot : smaller.slots) slot.size *= slot.order > 0 ? ratio : 1;
  Shape other = *this;
  other.model_ = std::make_shared<const Model>(*method_, std::move(smaller), true);
  return other;
}

Shape::Estimate Shape::estimate(bool with_head) const {
  const std::optional<Model> whole = with_head ? std::optional(Model(*method_, outline())) : std::nullopt;
  Ansatz ansatz(whole ? *whole : *model_, kappas, first_of_tail_);
  const auto equations = completed(ansatz, orders_);
  if (!equations) return {};
  const RateProgram program(ansatz, *equations, with_head ? RateProgram::Goal::proof : RateProgram::Goal::limit);
  return {program.constant_for(solve(program.program(), {with_head ? 1e-3 : 1e-5}, 1e-3).value), program.work()};
}

Shape::Attempt Shape::prove(const Progress& progress, double most_work) const {
  const Model whole(*method_, outline());
  Ansatz ansatz(whole, kappas, first_of_tail_);
  const auto equations = completed(ansatz, orders_);
  if (!equations) return {};
  const RateProgram program(ansatz, *equations, RateProgram::Goal::proof);
  Attempt attempt{std::nullopt, program.work()};
  if (attempt.work > most_work) return attempt;
  const auto tell = [&](int iteration, double gap) {
    progress(fmt::format("solving for a proof: iteration {}, gap {:.1e}", iteration, gap));
  };
  // An answer that is farther from the best is also farther inside.
  for (const double tolerance : {1e-4, 3e-2}) {
    const semidefinite::AffineSolution solution = solve(program.program(), {tolerance, tell}, 1e-3);
    if (solution.unknowns.size() == 0) break;
    RateProof proof = ansatz.proof(program.exact_values(solution.unknowns));
    progress("checking the proof");
    for (const int more : {0, 4 * method_->clock.degree}) {
      proof.bernstein_degree = program.bernstein_degree() + more;
      if (!flaw_in(*method_, proof)) return {std::move(proof), attempt.work};
    }
  }
  return attempt;
}

}  // namespace halpern::detail::rates
