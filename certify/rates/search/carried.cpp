#include "certify/rates/search/carried.hpp"

namespace halpern::detail::rates {
namespace {

using recurrence::Op;
using Part = Carried::Item::Part;

std::optional<Rational> constant_value(const Clock& clock, const Laurent& x) {
  Powers clearing{};
  clock.extend_clearing(clearing, x);
  const Laurent whole = clock.cleared(x, clearing);
  const Laurent one = clock.cleared(Rational(1), clearing);
  const Rational value =
      whole.empty() || one.empty() ? Rational(0) : whole.terms().front().factor / one.terms().front().factor;
  return clock.is_zero(x - value) ? std::optional(value) : std::nullopt;
}

/// z, and the variables at which the next step takes G or a sample.
std::vector<int> evaluated_variables(const recurrence::Recurrence& file) {
  std::vector<int> variables{0};
  for (const int id : file.step.nodes) {
    const recurrence::Node& node = file.nodes[id];
    if ((node.op != Op::apply && node.op != Op::sample) || file.nodes[node.left].op != Op::state) continue;
    if (std::ranges::count(variables, file.nodes[node.left].index) == 0)
      variables.push_back(file.nodes[node.left].index);
  }
  return variables;
}

}  // namespace

std::vector<Shear> increments(const Stage& stage) {
  std::vector<Shear> shears;
  auto of_G = stage.state.of_G.rbegin();
  auto of_r = stage.state.of_r.rbegin();
  for (int basis = stage.size() - 1; basis >= stage.carried; --basis) {
    const Unknown& unknown = stage.unknowns[basis - stage.carried];
    const Form before = unknown.kind == Unknown::Kind::value_of_G    ? (++of_G)->value
                        : unknown.kind == Unknown::Kind::subgradient ? (++of_r)->value
                        : basis > unknown.first_of_sample            ? Form::unit(basis - 1)
                                                                     : Form();
    for (int other = 0; other < before.size(); ++other) {
      if (!before.at(other).empty()) shears.push_back({basis, other, before.at(other)});
    }
  }
  // In the first stage z₀ is a basis vector.
  if (stage.state.anchor.at(solution_basis).empty()) shears.push_back({first_slot, solution_basis, Rational(1)});
  return shears;
}

/// What holds after the first stage is weakened until the step keeps it.
Carried::Carried(const TimedMethod& method, const Extras& extras) : method_(&method), runs_(extras.shadow ? 2 : 1) {
  layout_.evaluated = evaluated_variables(*method.file);
  const Stage first = first_stage(method, runs_, layout_.evaluated);
  choose_items(first, extras);
  for (bool complete = false; !complete;) {
    std::vector<Row> rows(items_.size());
    int columns = 0;
    relate(first, rows, columns);
    for (complete = true; complete;) {
      const Stage step = step_stage(method, layout_);
      complete = std::erase_if(items_, [&](const Item& item) { return !in_stage(item, step); }) == 0;
      if (complete && !relate(step, rows, columns)) break;
    }
  }
}

std::optional<Form> Carried::in_stage(const Item& item, const Stage& stage) const {
  const State& state = stage.state;
  const Form& point = item.run < 0        ? state.anchor
                      : item.variable < 0 ? state.of_r.end()[item.variable].point
                                          : state.runs[item.run][item.variable];
  if (item.part == Part::vector) return point;
  const Evaluation* known = evaluation_at(stage.clock, item.part == Part::G ? state.of_G : state.of_r, point);
  return known ? std::optional(known->value) : std::nullopt;
}

Form Carried::centred(const Item& item, const Stage& stage) const {
  return *in_stage(item, stage) - Form{{item.of_solution, item.of_force}};
}

void Carried::choose_items(const Stage& first, const Extras& extras) {
  const recurrence::Recurrence& file = *method_->file;
  const auto is_prox = [&](int id) { return file.nodes[id].op == Op::prox; };
  const bool remembers = extras.memory && !method_->setting.unconstrained;
  const auto proxes = static_cast<int>(remembers ? std::ranges::count_if(file.step.nodes, is_prox) : 0);
  items_ = {{-1, 0}};
  for (int run = 0; run < runs_; ++run) {
    for (int variable = 0; variable < std::ssize(file.state); ++variable) {
      items_.push_back({run, variable});
      if (std::ranges::count(layout_.evaluated, variable) > 0) items_.push_back({run, variable, Part::G});
      if (variable == 0) items_.push_back({run, variable, Part::subgradient});
    }
  }
  for (int back = 1; back <= proxes; ++back) {
    for (const Part part : {Part::vector, Part::G, Part::subgradient}) items_.push_back({runs_ - 1, -back, part});
  }
  std::erase_if(items_, [&](const Item& item) { return !in_stage(item, first); });
  const std::vector<Shear> shears = increments(first);
  for (Item& item : items_) {
    const Form vector = sheared(*in_stage(item, first), shears);
    item.of_solution = constant_value(first.clock, vector.at(solution_basis)).value_or(0);
    item.of_force = constant_value(first.clock, vector.at(force_basis)).value_or(0);
  }
}

/// Adds the items' coefficients in this stage to their rows. True if the slots have changed.
bool Carried::relate(const Stage& stage, std::vector<Row>& rows, int& columns) {
  const Clock& clock = stage.clock;
  const std::vector<Shear> shears = increments(stage);
  std::vector<Form> vectors;
  Powers clearing{};
  for (const Item& item : items_) {
    const Form& vector = vectors.emplace_back(sheared(centred(item, stage), shears));
    for (const Laurent& coefficient : vector.coefficients) clock.extend_clearing(clearing, coefficient);
    if (clock.is_zero(vector.at(solution_basis)) && clock.is_zero(vector.at(force_basis))) continue;
    throw Unprovable("the share of z* or of G(z*) in the variable " + method_->file->state[std::max(item.variable, 0)] +
                     " changes with t, which a proof for every t cannot express");
  }
  std::map<std::pair<int, Powers>, int> places;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    for (int basis = first_slot; basis < vectors[k].size(); ++basis) {
      const Laurent whole = clock.cleared(vectors[k].at(basis), clearing);
      for (const auto& [powers, factor] : whole.terms()) {
        const auto [place, is_new] = places.try_emplace({basis, powers}, columns);
        if (is_new) ++columns;
        rows[k][place->second] = factor;
      }
    }
  }

  const std::vector<std::optional<Row>> weights = dependencies(rows);
  in_slots_.assign(items_.size(), {});
  const std::size_t earlier_slots = std::exchange(of_items_, {}).size();
  for (int k = 0; k < std::ssize(items_); ++k) {
    for (const auto& [other, weight] : weights[k].value_or(Row())) add_multiple(in_slots_[k], weight, in_slots_[other]);
    if (weights[k]) continue;
    in_slots_[k] = {{static_cast<int>(of_items_.size()), 1}};
    of_items_.push_back({{k, 1}});
  }
  write_layout();
  return of_items_.size() != earlier_slots;
}

void Carried::change_slots(const std::vector<Row>& sums) {
  std::vector<Row> rows = sums;
  rows.insert(rows.end(), in_slots_.begin(), in_slots_.end());
  const std::vector<std::optional<Row>> weights = dependencies(rows);
  for (std::size_t k = 0; k < in_slots_.size(); ++k) in_slots_[k] = weights[sums.size() + k].value();
  const std::vector<Row> earlier = std::exchange(of_items_, std::vector<Row>(sums.size()));
  for (std::size_t slot = 0; slot < sums.size(); ++slot) {
    for (const auto& [other, weight] : sums[slot]) add_multiple(of_items_[slot], weight, earlier[other]);
  }
  write_layout();
}

/// The first run's z has the last evaluations, since the next step's increments start from those.
void Carried::write_layout() {
  layout_.slots = static_cast<int>(of_items_.size());
  State& state = layout_.state = {.runs = std::vector<std::vector<Form>>(runs_)};
  Form point;
  for (std::size_t k = 0; k < items_.size(); ++k) {
    const Item& item = items_[k];
    Form vector{{item.of_solution, item.of_force}};
    for (const auto& [slot, weight] : in_slots_[k]) vector = vector + weight * Form::unit(first_slot + slot);
    if (item.part == Part::vector) {
      point = vector;
      if (item.run < 0) state.anchor = vector;
      if (item.run >= 0 && item.variable >= 0) state.runs[item.run].push_back(vector);
      continue;
    }
    std::vector<Evaluation>& known = item.part == Part::G ? state.of_G : state.of_r;
    if (!evaluation_at(method_->clock, known, point)) known.insert(known.begin(), {point, vector});
  }
}

std::vector<Form> Carried::passed(const Stage& stage) const {
  std::vector<Form> slots(of_items_.size());
  for (std::size_t slot = 0; slot < slots.size(); ++slot) {
    for (const auto& [k, weight] : of_items_[slot]) slots[slot] = slots[slot] + weight * centred(items_[k], stage);
  }
  return slots;
}

}  // namespace halpern::detail::rates
