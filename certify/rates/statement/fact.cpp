#include "certify/rates/statement/fact.hpp"

namespace halpern::detail::rates {

Quadratic quadratic_of(const Fact& fact, const Setting& setting, const Stage& stage, const std::vector<Shear>& shears) {
  Quadratic sum(stage.size());
  const auto add = [&](const Laurent& weight, const Form& x, const Form& y) {
    if (!weight.empty()) sum.add_product(weight, sheared(x, shears), sheared(y, shears));
  };
  const auto add_square = [&](const Laurent& weight, const Form& x) { add(weight, x, x); };
  const auto squared = [](const Rational& value) { return Laurent(value * value); };
  const auto require = [](bool holds) {
    if (!holds) throw std::logic_error("the assumptions do not give this fact");
  };
  const auto noise = [&](int basis) -> const Unknown& {
    require(stage.unknowns.at(basis - stage.carried).kind == Unknown::Kind::noise);
    return stage.unknowns[basis - stage.carried];
  };
  const auto apart = [&](const std::vector<Evaluation>& known) {
    return Evaluation{known.at(fact.i).point - known.at(fact.j).point, known[fact.i].value - known[fact.j].value};
  };
  const Laurent one(1);

  switch (fact.kind) {
    case Fact::Kind::distance:
      sum.add_constant(squared(setting.D));
      add_square(-one, stage.state.anchor - Form::unit(solution_basis));
      break;
    case Fact::Kind::lipschitz:
    case Fact::Kind::monotone:
    case Fact::Kind::comonotone: {
      const auto [move, change] = apart(stage.state.of_G);
      if (fact.kind == Fact::Kind::lipschitz) {
        add_square(squared(setting.L), move);
        add_square(-one, change);
      } else if (fact.kind == Fact::Kind::monotone) {
        require(setting.mu > 0 || setting.rho >= 0);
        add(one, move, change - setting.mu * move);
      } else {
        add(one, change, move - setting.rho * change);
      }
      break;
    }
    case Fact::Kind::subgradients: {
      const auto [move, change] = apart(stage.state.of_r);
      add(one, move, change);
      break;
    }
    case Fact::Kind::cycle:
      for (const auto& [from, to] : {std::pair{fact.i, fact.j}, {fact.j, fact.k}, {fact.k, fact.i}}) {
        // The moves add up to 0, so any one subgradient may be taken from all three.
        const std::vector<Evaluation>& known = stage.state.of_r;
        add(one, known.at(from).value - known.at(fact.i).value, known[from].point - known.at(to).point);
      }
      break;
    case Fact::Kind::variance:
      sum.add_constant(squared(setting.sigma));
      add_square(squared(setting.B), noise(fact.i).at - stage.state.anchor);
      add_square(-noise(fact.i).scalar, Form::unit(fact.i));
      break;
    case Fact::Kind::shared:
      require(noise(fact.i).first_of_sample == noise(fact.j).first_of_sample);
      add_square(squared(setting.Lambda), noise(fact.i).at - noise(fact.j).at);
      add_square(-one, noise(fact.i).exact - noise(fact.j).exact);
      add_square(-noise(fact.i).scalar, Form::unit(fact.i) - Form::unit(fact.j));
      break;
    case Fact::Kind::orthogonal:
      require(fact.known.size() <= noise(fact.i).first_of_sample);
      add(one, Form::unit(fact.i), fact.known);
      break;
  }
  return sum;
}

}  // namespace halpern::detail::rates
