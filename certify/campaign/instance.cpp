#include "certify/campaign/instance.hpp"

#include <fmt/core.h>

#include "halpern/scalars/names.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern::detail::claims {
namespace {

constexpr Names<OperatorKind, 10> operator_names{{{OperatorKind::rotation, "rotation"},
                                                  {OperatorKind::constant, "constant"},
                                                  {OperatorKind::skew, "skew"},
                                                  {OperatorKind::semidefinite, "semidefinite"},
                                                  {OperatorKind::rank_deficient, "rank-deficient"},
                                                  {OperatorKind::badly_scaled, "badly-scaled"},
                                                  {OperatorKind::nonlinear, "nonlinear"},
                                                  {OperatorKind::saddle, "saddle"},
                                                  {OperatorKind::game, "game"},
                                                  {OperatorKind::kinked, "kinked"}}};
constexpr Names<ProxKind, 7> prox_names{{{ProxKind::free, "free"},
                                         {ProxKind::box, "box"},
                                         {ProxKind::nonnegative, "nonnegative"},
                                         {ProxKind::ball, "ball"},
                                         {ProxKind::simplex, "simplex"},
                                         {ProxKind::l1, "l1"},
                                         {ProxKind::product, "product"}}};
constexpr Names<NoiseKind, 8> noise_names{{{NoiseKind::none, "none"},
                                           {NoiseKind::additive, "additive"},
                                           {NoiseKind::multiplicative, "multiplicative"},
                                           {NoiseKind::heavy_tailed, "heavy-tailed"},
                                           {NoiseKind::columns, "columns"},
                                           {NoiseKind::weighted, "weighted"},
                                           {NoiseKind::played, "played"},
                                           {NoiseKind::gaussian, "gaussian"}}};

/// A number of an instance. It is either at its default or within the range.
struct Dial {
  double Instance::* value;
  double lowest;
  double highest;
};

constexpr Names<Dial, 13> dials{{{{&Instance::scale, 1e-3, 1e4}, "scale"},
                                 {{&Instance::mix, 1e-3, 10}, "mix"},
                                 {{&Instance::distance, 1e-3, 1e3}, "distance"},
                                 {{&Instance::width, 1e-2, 1e2}, "width"},
                                 {{&Instance::push, 1e-2, 10}, "push"},
                                 {{&Instance::sigma, 1e-3, 1e2}, "sigma"},
                                 {{&Instance::growth, 1e-2, 10}, "growth"},
                                 {{&Instance::a, 2, 50}, "a"},
                                 {{&Instance::H_margin, 1, 4}, "H-margin"},
                                 {{&Instance::other_a, 0.5, 20}, "other-a"},
                                 {{&Instance::other_c_share, 1e-2, 1}, "other-c-share"},
                                 {{&Instance::other_H, 0.5, 16}, "other-H"},
                                 {{&Instance::other_power, 0.5, 0.95}, "other-power"}}};

constexpr Instance plainest{};

/// Three digits keep an instance's text short, and hide the last bits of pow, which differ between C libraries.
void turn(Instance& instance, const Dial& dial, double value) {
  instance.*dial.value = std::clamp(from_string<double>(fmt::format("{:.2e}", value)), dial.lowest, dial.highest);
}

void draw_dial(Instance& instance, const Dial& dial, Random& random) {
  turn(instance, dial, dial.lowest * pow(dial.highest / dial.lowest, random.uniform()));
  if (random.index(3) == 0) instance.*dial.value = plainest.*dial.value;
}

template <class Enum, std::size_t Count>
Enum any_of(const Names<Enum, Count>& names, Random& random) {
  return names[random.index(Count)].first;
}

void read_field(Instance& instance, std::string_view key, std::string_view text) {
  const std::string field = fmt::format("the instance's {}", key);
  const auto whole = [&](const mpz_class& smallest, const mpz_class& largest) {
    const std::optional<Rational> value = try_parse_rational(text);
    if (value && value->get_den() == 1 && *value >= smallest && *value <= largest) return value->get_num().get_ui();
    throw InputError(fmt::format("{} is '{}', but must be a whole number from {} to {}", field, text,
                                 smallest.get_str(), largest.get_str()));
  };
  if (key == "operator") {
    instance.kind = value_in(operator_names, text, field);
  } else if (key == "prox") {
    instance.prox = value_in(prox_names, text, field);
  } else if (key == "noise") {
    instance.noise = value_in(noise_names, text, field);
  } else if (key == "dimension") {
    instance.dimension = static_cast<Index>(whole(1, largest_instance_dimension));
  } else if (key == "seed") {
    instance.seed = whole(0, std::numeric_limits<std::uint64_t>::max());
  } else {
    const Dial dial = value_in(dials, key, "an instance's field, besides operator, prox, noise, dimension and seed,");
    const auto value = instance.*dial.value = from_string<double>(text);
    require(value == plainest.*dial.value || (value >= dial.lowest && value <= dial.highest), field, value,
            fmt::format("from {} to {}", dial.lowest, dial.highest));
  }
}

}  // namespace

Instance consistent(Instance instance) {
  if (instance.kind == OperatorKind::game && instance.dimension < 4) instance.kind = OperatorKind::saddle;
  if (instance.kind == OperatorKind::saddle && instance.dimension < 2) instance.kind = OperatorKind::nonlinear;
  if (instance.kind == OperatorKind::game) {
    instance.prox = ProxKind::simplex;
  } else if (instance.noise == NoiseKind::played) {
    instance.noise = NoiseKind::multiplicative;
  }
  return instance;
}

Instance within(const ProblemClass& problems, Instance instance) {
  const bool rules_out_games = problems.unconstrained || common_L(problems);
  if (rules_out_games && instance.kind == OperatorKind::game) instance.kind = OperatorKind::saddle;
  if (problems.unconstrained) instance.prox = ProxKind::free;
  return consistent(instance);
}

Instance random_instance(Random& random, Index dimension) {
  Instance instance{.kind = static_cast<OperatorKind>(random.index(static_cast<Index>(OperatorKind::kinked))),
                    .prox = any_of(prox_names, random),
                    .noise = any_of(noise_names, random),
                    .dimension = dimension,
                    .seed = static_cast<std::uint64_t>(random.index(1'000'000))};
  for (const auto& [dial, name] : dials) draw_dial(instance, dial, random);
  return consistent(instance);
}

Instance with_kinks(Instance instance) {
  const bool bends = instance.kind == OperatorKind::nonlinear || instance.kind == OperatorKind::saddle;
  if (bends && instance.seed / 2 % 2 == 0) instance.kind = OperatorKind::kinked;
  return instance;
}

Instance mutated(Instance instance, Random& random, Index largest_dimension) {
  const Instance fresh = random_instance(random, 1 + random.index(largest_dimension));
  const Index choice = random.index(12);
  if (choice == 0) instance.kind = fresh.kind;
  if (choice == 1) instance.prox = fresh.prox;
  if (choice == 2) instance.noise = fresh.noise;
  if (choice == 3) instance.dimension = fresh.dimension;
  if (choice == 4) instance.seed = fresh.seed;
  if (choice <= 4) return consistent(instance);
  for (const auto& [dial, name] : dials) {
    const Index change = random.index(12);
    if (change == 0) instance.*dial.value = fresh.*dial.value;
    if (change == 1 || change == 2) {
      turn(instance, dial, instance.*dial.value * pow(dial.highest / dial.lowest, random.uniform(-0.25, 0.25)));
    }
  }
  return instance;
}

std::vector<Instance> neighbours(const Instance& instance, double factor) {
  std::vector<Instance> nearby;
  for (const auto& [dial, name] : dials) {
    if (dial.value == &Instance::a) break;  // the rest are the schedules'
    for (const double value : {instance.*dial.value * factor, instance.*dial.value / factor}) {
      Instance changed = instance;
      turn(changed, dial, value);
      if (value != 0 && changed != instance) nearby.push_back(changed);
    }
  }
  return nearby;
}

std::vector<Instance> simpler_than(const Instance& instance) {
  std::vector<Instance> simpler;
  const auto offer = [&]<class Value>(Value Instance::* field, Value value, bool is_simpler) {
    Instance changed = instance;
    changed.*field = value;
    changed = consistent(changed);
    if (is_simpler && changed != instance && std::ranges::count(simpler, changed) == 0) simpler.push_back(changed);
  };
  for (const Index dimension : {Index{1}, Index{2}, instance.dimension / 2, instance.dimension - 1}) {
    offer(&Instance::dimension, dimension, dimension >= 1 && dimension < instance.dimension);
  }
  offer(&Instance::kind, OperatorKind::rotation, true);
  for (const ProxKind prox : {ProxKind::free, ProxKind::box}) offer(&Instance::prox, prox, prox < instance.prox);
  for (const NoiseKind noise : {NoiseKind::none, NoiseKind::additive, NoiseKind::multiplicative}) {
    offer(&Instance::noise, noise, noise < instance.noise);
  }
  for (const auto& [dial, name] : dials) offer(dial.value, plainest.*dial.value, true);
  offer(&Instance::seed, plainest.seed, true);
  return simpler;
}

std::string to_text(const Instance& instance) {
  std::string text = fmt::format("operator={},prox={},noise={},dimension={},seed={}",
                                 name_in(operator_names, instance.kind), name_in(prox_names, instance.prox),
                                 name_in(noise_names, instance.noise), instance.dimension, instance.seed);
  for (const auto& [dial, name] : dials) {
    if (instance.*dial.value != plainest.*dial.value) text += fmt::format(",{}={}", name, instance.*dial.value);
  }
  return text;
}

Instance parse_instance(std::string_view text) {
  Instance instance;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::string_view item = text.substr(begin, text.find(',', begin) - begin);
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(fmt::format("the instance has '{}', but must be a list such as operator=skew,prox=box", item));
    }
    read_field(instance, item.substr(0, equals), item.substr(equals + 1));
    begin += item.size() + 1;
  }
  if (instance.kind == OperatorKind::game && instance.prox == ProxKind::free) instance.prox = ProxKind::simplex;
  if (consistent(instance) != instance) {
    throw InputError("the instance's kinds do not go together; the nearest that do are " +
                     to_text(consistent(instance)));
  }
  return instance;
}

}  // namespace halpern::detail::claims
