#include "certify/rates/search/ansatz.hpp"

#include "certify/interval.hpp"

namespace halpern::detail::rates {
namespace {

double size_at(const Decay& decay, double s) { return decay.size * pow(s, decay.order / 2.0); }

/// A short fraction a little above the value.
Rational short_above(double value) {
  const double unit = std::ldexp(1, std::ilogb(value) - 8);
  return ceil(value * (1 + 1e-9) / unit) * unit;
}

}  // namespace

Ansatz::Ansatz(const Model& of, std::vector<Rational> rates, Steps tail_from)
    : model(&of),
      kappas(std::move(rates)),
      first_of_tail(tail_from),
      reach(short_above(Instant(of.method->clock, static_cast<double>(tail_from)).s())) {
  const Clock& clock = of.method->clock;
  const Decay& error = of.outline.error;
  scales = {1, square(error.size) * pow(clock.speed.get_d(), -1.0 * error.order / clock.degree)};
  add_moment(first_of_tail);
}

void Ansatz::add_head() {
  for (Steps t = first_of_tail - 1; t >= 1; --t) add_moment(t);
  for (std::size_t k = 0; k < kappas.size(); ++k) {
    Condition start{&model->first, 0};
    add_after(start, 0, k);
    add_condition(std::move(start), 0);
  }
}

int Ansatz::unknown_of(Steps t, std::size_t invariant, int term) const {
  const int first = first_invariant_unknown_.at(std::min(t, first_of_tail));
  return first + (static_cast<int>(invariant) * model->terms() + term) * powers_at(t);
}

void Ansatz::add_invariants(Steps t) {
  const double s = Instant(model->method->clock, static_cast<double>(t)).s();
  first_invariant_unknown_[t] = static_cast<int>(scales.size());
  for (std::size_t k = 0; k < kappas.size(); ++k) {
    for (int term = 0; term < model->terms(); ++term) {
      for (int j = 0; j < powers_at(t); ++j) {
        const int power = t < first_of_tail ? 0 : model->lowest_power(term) + j;
        scales.push_back(scales[constant_unknown] / size_at(model->term_decays[term], s) / pow(s, power));
      }
    }
  }
}

void Ansatz::add_before(Condition& condition, Steps t) const {
  for (std::size_t k = 0; k < kappas.size(); ++k) {
    for (const auto& [powers, factor] : condition.of_invariants[k].terms()) {
      for (int term = 0; term < model->terms(); ++term) {
        const int lowest = powers[0] + (condition.t ? 0 : model->lowest_power(term));
        for (int j = 0; j < powers_at(t); ++j)
          condition.columns.push_back({unknown_of(t, k, term) + j, &condition.stage->before[term], lowest + j, factor});
      }
    }
  }
}

void Ansatz::add_after(Condition& condition, Steps t, std::size_t invariant) const {
  const double next_s = Instant(model->method->clock, static_cast<double>(t + 1)).s();
  for (int term = 0; term < model->terms(); ++term) {
    for (int j = 0; j < powers_at(t + 1); ++j) {
      const int unknown = unknown_of(t + 1, invariant, term) + j;
      const int power = t + 1 < first_of_tail ? 0 : model->lowest_power(term) + j;
      condition.columns.push_back(condition.t ? Column{unknown, &condition.stage->after[term], 0, -pow(next_s, power)}
                                              : Column{unknown, &condition.stage->later[term][j], power, -1});
    }
  }
}

/// A multiplier must be able to balance the largest term of an invariant, and to follow two orders of u.
void Ansatz::add_condition(Condition condition, Steps t) {
  const StageForms& stage = *condition.stage;
  const Instant now(model->method->clock, static_cast<double>(t));
  const int below = std::max(0, std::ranges::max(model->outline.slots, {}, &Decay::order).order);
  const int count = condition.t ? 1 : below + model->outline.degree + 2 * model->method->clock.degree + 1;
  const double one = now(stage.before.back().lower().back());
  for (std::size_t k = 0; k < stage.facts.size(); ++k) {
    double size = 0;
    for (int i = first_slot; i < condition.size(); ++i) {
      for (int j = first_slot; j <= i; ++j) {
        const double sizes = size_at(stage.rows[i], now.s()) * size_at(stage.rows[j], now.s());
        size = std::max(size, abs(now(stage.facts[k](i, j))) / one * sizes);
      }
    }
    const Multiplier multiplier{static_cast<int>(scales.size()), size > 0 ? count : 0,
                                condition.t ? 0 : -stage.fact_orders[k] - below,
                                stage.plan.facts[k].kind != Fact::Kind::orthogonal};
    for (int j = 0; j < multiplier.count; ++j) {
      condition.columns.push_back({multiplier.first + j, &stage.facts[k], multiplier.power + j, -1});
      scales.push_back(scales[constant_unknown] / size / pow(now.s(), multiplier.power + j));
    }
    condition.multipliers.push_back(multiplier);
  }
  conditions.push_back(std::move(condition));
}

void Ansatz::add_moment(Steps t) {
  const Clock& clock = model->method->clock;
  const std::optional<Steps> when = t < first_of_tail ? std::optional(t) : std::nullopt;
  add_invariants(t);
  for (std::size_t k = 0; k < kappas.size(); ++k) {
    Condition step{&model->step, when, std::vector<Laurent>(kappas.size())};
    // In the head the share need not be exact, and a short fraction is quicker to check.
    const double in_head = std::min(1.0, kappas[k].get_d() / (static_cast<double>(t) + clock.shift.get_d()));
    const Laurent share = when ? Rational(static_cast<float>(in_head)) : kappas[k] * clock.u();
    step.of_invariants[k] = Rational(1) - share;
    if (k + 1 < kappas.size()) step.of_invariants[k + 1] = share;
    add_before(step, t);
    add_after(step, t, k);
    add_condition(std::move(step), t);
  }
  Condition output{&model->output, when, std::vector<Laurent>(kappas.size())};
  output.of_invariants.front() = Rational(1);
  add_before(output, t);
  output.columns.push_back({constant_unknown, &model->output.before.back()});
  for (const auto& [powers, factor] : model->weight.terms())
    output.columns.push_back({weight_unknown, &model->output.after.front(), powers[0], -factor});
  add_condition(std::move(output), t);
}

RateProof Ansatz::proof(const std::vector<Rational>& values) const {
  const auto polynomial = [&](int first, int count, int power) {
    Laurent sum;
    for (int j = 0; j < count; ++j) sum += power_of_s(power + j, values[first + j]);
    return sum;
  };
  auto next = conditions.begin();
  const auto next_argument = [&] {
    const Condition& condition = *next++;
    Argument argument{condition.of_invariants};
    for (const Multiplier& each : condition.multipliers)
      argument.of_facts.push_back(polynomial(each.first, each.count, each.power));
    if (!condition.t) argument.clearing = condition.stage->clearing;
    for (const std::optional<int>& order : condition.orders) argument.scales.push_back(order.value_or(0) >> 1);
    return argument;
  };
  RateProof proof{.tangent = model->outline.tangent,
                  .order = model->outline.error.order,
                  .constant = root_rounded_up(std::max(values[constant_unknown], Rational(0)), 6),
                  .weight = model->weight,
                  .layout = model->carried.layout(),
                  .first = model->first.plan,
                  .step = model->step.plan,
                  .output = model->output.plan,
                  .head = std::vector<Moment>(first_of_tail - 1),
                  .reach = reach};
  for (Steps t = first_of_tail; t >= 1; --t) {
    Moment& moment = t < first_of_tail ? proof.head[t - 1] : proof.tail;
    for (std::size_t k = 0; k < kappas.size(); ++k) {
      const auto coefficient = [&](int term) {
        return polynomial(unknown_of(t, k, term), powers_at(t), t < first_of_tail ? 0 : model->lowest_power(term));
      };
      Invariant& V = moment.invariants.emplace_back(Invariant{{}, coefficient(model->terms() - 1)});
      for (int a = 0; a < proof.layout.slots; ++a) {
        V.P.emplace_back();
        for (int b = 0; b <= a; ++b) V.P.back().push_back(coefficient(Quadratic::place(a, b)));
      }
      moment.steps.push_back(next_argument());
    }
    moment.output = next_argument();
  }
  while (next != conditions.end()) proof.starts.push_back(next_argument());
  return proof;
}

}  // namespace halpern::detail::rates
