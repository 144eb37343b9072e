#include "certify/rates/search/model.hpp"

namespace halpern::detail::rates {
namespace {

using Kind = Fact::Kind;

/// Those of the evaluations from `known` on are new. With mu = 0 or rho = 0, that fact is plain monotonicity.
void add_operator_facts(std::vector<Fact>& facts, const Setting& setting, int count, int known, const Extras& extras) {
  const bool has_mu = setting.mu > 0;
  const bool monotone = has_mu ? extras.narrow || setting.rho != 0 : setting.rho >= 0;
  const bool comonotone = setting.rho > 0 ? extras.narrow : has_mu == (setting.rho == 0);
  for (int i = 1; i < count; ++i) {
    for (int j = i < known || extras.solution ? 0 : 1; j < i; ++j) {
      facts.push_back({Kind::lipschitz, i, j});
      if (monotone) facts.push_back({Kind::monotone, i, j});
      if (comonotone) facts.push_back({Kind::comonotone, i, j});
    }
  }
}

void add_noise_facts(std::vector<Fact>& facts, const Stage& stage) {
  // The earlier vectors as the increments have them, since the others hold z* and G(z*).
  std::vector<Form> earlier;
  earlier.reserve(stage.size());
  for (int basis = 0; basis < stage.size(); ++basis) earlier.push_back(Form::unit(basis));
  for (const auto& [changed, other, factor] : increments(stage))
    earlier[changed] = earlier[changed] - factor * Form::unit(other);
  for (int i = stage.carried; i < stage.size(); ++i) {
    const Unknown& unknown = stage.unknowns[i - stage.carried];
    if (unknown.kind != Unknown::Kind::noise) continue;
    facts.push_back({Kind::variance, i});
    for (int j = unknown.first_of_sample; j < i; ++j) facts.push_back({Kind::shared, i, j});
    for (int j = first_slot; j < unknown.first_of_sample; ++j) facts.push_back({Kind::orthogonal, i, 0, 0, earlier[j]});
  }
}

std::vector<Fact> facts_of(const Stage& stage, const Setting& setting, const State& before, const Extras& extras) {
  std::vector<Fact> facts{{Kind::distance}};
  const auto count = [](const std::vector<Evaluation>& list) { return static_cast<int>(list.size()); };
  add_operator_facts(facts, setting, count(stage.state.of_G), count(before.of_G) + 1, extras);
  for (int i = 1; i < count(stage.state.of_r); ++i) {
    for (int j = i <= count(before.of_r) || extras.solution ? 0 : 1; j < i; ++j) {
      facts.push_back({Kind::subgradients, i, j});
      for (int k = extras.solution ? 0 : 1; k < j && extras.cycles; ++k)
        facts.insert(facts.end(), {{Kind::cycle, i, j, k}, {Kind::cycle, i, k, j}});
    }
  }
  add_noise_facts(facts, stage);
  return facts;
}

/// Each pair's inner product, and then 1.
std::vector<Quadratic> terms_at(const std::vector<Form>& slots, int size, const std::vector<Shear>& shears) {
  std::vector<Form> vectors;
  std::vector<Quadratic> terms;
  for (const Form& slot : slots) {
    vectors.push_back(sheared(slot, shears));
    for (const Form& other : vectors) terms.emplace_back(size).add_product(Rational(1), vectors.back(), other);
  }
  terms.emplace_back(size).add_constant(Rational(1));
  return terms;
}

template <class Visit>
void for_each_quadratic(StageForms& forms, const Visit& visit) {
  for (auto* list : {&forms.facts, &forms.before, &forms.after}) std::ranges::for_each(*list, visit);
  for (auto& list : forms.later) std::ranges::for_each(list, visit);
}

void clear_roots(StageForms& forms, const Clock& clock) {
  for_each_quadratic(forms, [&](const Quadratic& form) {
    for (const Laurent& entry : form.lower()) clock.extend_clearing(forms.clearing, entry);
  });
  for_each_quadratic(forms, [&](Quadratic& form) {
    for (int i = 0; i < form.size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        if (!form(i, j).empty()) form(i, j) = clock.cleared(form(i, j), forms.clearing);
        if (j >= first_slot || form(i, j).empty() || form.size() == 1) continue;
        throw Unprovable("the method is not blind to where z* is, or to the size of G(z*)");
      }
    }
  });
}

/// Nothing if it is 0.
std::optional<int> order_of(const Quadratic& form, const std::vector<Decay>& rows) {
  std::optional<int> least;
  for (int i = 0; i < form.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      if (form(i, j).empty()) continue;
      const int order = form(i, j).least_power() + ((rows[i].order + rows[j].order) >> 1);
      least = std::min(least.value_or(order), order);
    }
  }
  return least;
}

/// It has the plan's `passed`, and its `after` and `later`.
void complete(StageForms& forms, const Model& model, const Stage& stage, const State& before, const Extras& extras) {
  const Setting& setting = model.method->setting;
  const bool is_first = before.runs.empty();
  forms.plan.facts = facts_of(stage, setting, before, extras);
  for (const Fact& fact : forms.plan.facts)
    forms.facts.push_back(quadratic_of(fact, setting, stage, forms.plan.shears));
  std::vector<Form> slots;
  for (int basis = first_slot; basis < stage.carried && !is_first; ++basis) slots.push_back(Form::unit(basis));
  forms.before = terms_at(slots, stage.size(), {});
  clear_roots(forms, stage.clock);

  // An increment has no order of its own, and is about as large as the error after some steps.
  const Decay& error = model.outline.error;
  const double usual = error.size * pow(Instant(model.method->clock, is_first ? 1 : 12).s(), error.order / 2.0);
  const double noise = usual_noise(setting) > 0 ? usual_noise(setting) : usual / 30;
  forms.rows.resize(first_slot);
  if (is_first) forms.rows.push_back({0, usual / setting.L.get_d()});
  if (!is_first) forms.rows.insert(forms.rows.end(), model.outline.slots.begin(), model.outline.slots.end());
  for (const Unknown& unknown : stage.unknowns)
    forms.rows.push_back({0, unknown.kind == Unknown::Kind::noise ? noise : usual});
  forms.rows.push_back({0, 1});

  for (std::size_t k = forms.facts.size(); k-- > 0;) {
    if (order_of(forms.facts[k], forms.rows)) continue;
    forms.facts.erase(forms.facts.begin() + static_cast<Index>(k));
    forms.plan.facts.erase(forms.plan.facts.begin() + static_cast<Index>(k));
  }
  for (const Quadratic& fact : forms.facts) forms.fact_orders.push_back(*order_of(fact, forms.rows));
}

/// t^(n + f) = (1 − a u)^(n + f) / u^(n + f), and by Bernoulli's inequality (1 − a u)^f ≤ 1 − f a u.
Laurent weight_for(const Clock& clock, int order) {
  const Laurent share = clock.shift * clock.u();
  const Rational fraction = Rational(order % clock.degree) / clock.degree;
  const Rational power = raised(clock.speed, -order).terms().front().factor;
  const Rational factor = horizon::exact_root(power, clock.degree)
                              .value_or(static_cast<float>(pow(power.get_d(), 1.0 / clock.degree) * (1 + 1e-6)));
  return power_of_s(-order, factor) * raised(Rational(1) - share, order / clock.degree) *
         (Rational(1) - fraction * share);
}

}  // namespace

Model::Model(const TimedMethod& of, Outline decided, bool tail_only)
    : method(&of),
      outline(std::move(decided)),
      carried(of, outline.extras),
      weight(weight_for(of.clock, outline.error.order)) {
  if (std::ssize(outline.sums) != carried.layout().slots) throw Unprovable("the method's state has changed its shape");
  carried.change_slots(outline.sums);
  for (std::size_t a = 0; a < outline.slots.size(); ++a) {
    for (const Decay& other : std::span(outline.slots).first(a + 1))
      term_decays.push_back({outline.slots[a].order + other.order, outline.slots[a].size * other.size});
  }
  term_decays.push_back({0, 1});

  const Layout& layout = carried.layout();
  const auto pass_on = [&](StageForms& forms, const Stage& stage) {
    forms.plan = {carried.passed(stage), increments(stage)};
    forms.after = terms_at(forms.plan.passed, stage.size(), forms.plan.shears);
  };
  if (!tail_only) {
    const Stage stage = first_stage(of, static_cast<int>(layout.state.runs.size()), layout.evaluated);
    pass_on(first, stage);
    complete(first, *this, stage, {}, {.cycles = outline.extras.cycles, .solution = true, .narrow = true});
  }

  const Stage stepping = step_stage(of, layout);
  pass_on(step, stepping);
  for (int term = 0; term < terms(); ++term) {
    std::vector<Quadratic>& list = step.later.emplace_back(outline.degree + 1, Quadratic(stepping.size()));
    for (int j = 0; j <= outline.degree; ++j) list[j].add({Powers{0, -lowest_power(term) - j}, 1}, step.after[term]);
  }
  complete(step, *this, stepping, layout.state, outline.extras);

  const Stage ending = output_stage(of, layout, outline.tangent);
  output.plan.shears = increments(ending);
  output.after = {terms_at({ending.error}, ending.size(), output.plan.shears).front()};
  complete(output, *this, ending, layout.state, outline.extras);

  for (const Shear& shear : std::exchange(outline.of_step, {})) add_shear(false, shear);
  for (const Shear& shear : std::exchange(outline.of_output, {})) add_shear(true, shear);
}

void Model::add_shear(bool to_output, const Shear& shear) {
  StageForms& forms = to_output ? output : step;
  (to_output ? outline.of_output : outline.of_step).push_back(shear);
  forms.plan.shears.push_back(shear);
  for_each_quadratic(forms, [&](Quadratic& form) {
    const int changed = shear.changed, other = shear.other;
    form(other, other) += shear.factor * form(other, changed);
    for (int k = 0; k < form.size(); ++k) {
      if (k != other) form(other, k) += shear.factor * form(changed, k);
    }
    form(other, other) += shear.factor * form(other, changed);
  });
}

}  // namespace halpern::detail::rates
