#include "certify/horizon/stage_writer.hpp"

namespace halpern::detail::horizon {
namespace {

/// ‖x‖² − ‖y‖² as one product.
std::pair<Combination, Combination> squares_apart(const Combination& x, const Combination& y) { return {x - y, x + y}; }

const Evaluation* evaluation_at(const std::vector<Evaluation>& known, const Combination& point) {
  const auto found =
      std::ranges::find_if(known, [&](const Evaluation& each) { return is_same_vector(each.point, point); });
  return found == known.end() ? nullptr : &*found;
}

Stage stage_with_solution() { return {.of_G = {{}}, .of_r = {{}}}; }

}  // namespace

StageWriter::StageWriter(const Setting& setting, bool cycles)
    : setting_(setting),
      L_(setting.L),
      Lambda_(setting.Lambda),
      B_(setting.B),
      mu_(setting.mu),
      rho_(setting.rho),
      cycles_(cycles),
      stage_(stage_with_solution()) {
  if (setting.D == 0) return;
  anchor_ = add_unknown({Unknown::Kind::distance});
  require({{anchor_, anchor_}}, setting.D * setting.D);
}

Combination StageWriter::add_unknown(Unknown unknown) {
  stage_.unknowns.push_back(std::move(unknown));
  return Combination::unit(stage_.size() - 1);
}

void StageWriter::require(std::vector<std::pair<Combination, Combination>> products, const Rational& bound) {
  std::erase_if(products, [](const auto& product) { return product.first.is_zero() || product.second.is_zero(); });
  if (!products.empty()) stage_.constraints.push_back({std::move(products), bound});
}

Combination StageWriter::G(const Combination& point) {
  if (const Evaluation* known = evaluation_at(stage_.of_G, point)) return known->value;
  Combination value =
      add_unknown({.kind = Unknown::Kind::value_of_G, .from = point, .known = static_cast<int>(stage_.of_G.size())});
  for (const Evaluation& other : stage_.of_G) {
    const Combination move = point - other.point;
    const Combination change = value - other.value;
    require({squares_apart(change, L_ * move)});
    if (setting_.mu > 0 || setting_.rho == 0) require({{move, mu_ * move - change}});
    if (setting_.rho > 0 || (setting_.rho < 0 && setting_.mu == 0)) require({{change, rho_ * change - move}});
  }
  stage_.of_G.push_back({point, value});
  return value;
}

Evaluation StageWriter::prox(const Combination& argument, const Interval& step) {
  if (setting_.unconstrained || argument.is_zero()) return {argument, {}};
  const Combination value = add_unknown({.kind = Unknown::Kind::subgradient,
                                         .from = argument,
                                         .step = step,
                                         .known = static_cast<int>(stage_.of_r.size())});
  Evaluation latest{argument - step * value, value};
  for (const Evaluation& other : stage_.of_r) require({{other.point - latest.point, latest.value - other.value}});
  if (cycles_) add_cycles(latest);
  stage_.of_r.push_back(latest);
  return latest;
}

/// ⟨s_a, b − a⟩ + ⟨s_b, c − b⟩ + ⟨s_c, a − c⟩ ≤ 0, with two of the last few points.
void StageWriter::add_cycles(const Evaluation& latest) {
  constexpr std::size_t remembered = 3;
  const auto recent = std::span(stage_.of_r).last(std::min(remembered, stage_.of_r.size() - 1));
  for (const Evaluation& a : recent) {
    for (const Evaluation& b : recent) {
      if (&a == &b) continue;
      require({{a.value - latest.value, b.point - a.point}, {b.value - latest.value, latest.point - b.point}});
    }
  }
}

std::vector<Combination> StageWriter::sample(const std::vector<Combination>& points, Steps batch) {
  // The values of G first: they are determined before the sample is drawn.
  std::vector<Combination> values;
  values.reserve(points.size());
  for (const Combination& point : points) values.push_back(G(point));

  const int first = stage_.size();
  const Interval root_of_batch = root(Interval(Rational(batch)));
  std::vector<Evaluation> noises;
  std::vector<Combination> estimates;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (const Evaluation* repeated = evaluation_at(noises, points[k])) {
      estimates.push_back(values[k] + repeated->value);
      continue;
    }
    const Combination radius = setting_.B == 0 ? Combination() : points[k] - anchor_;
    Combination noise;
    if (setting_.sigma > 0 || !radius.is_zero()) {
      noise = add_unknown({.kind = Unknown::Kind::noise,
                           .from = radius,
                           .move = points[k] - points[k == 0 ? 0 : k - 1],
                           .batch = batch,
                           .first_of_sample = first});
      require({squares_apart(root_of_batch * noise, B_ * radius)}, setting_.sigma * setting_.sigma);
    }
    // One sample has ‖ΔG‖² + E‖Δnoise‖² ≤ Λ² ‖Δz‖², and a batch divides the second term.
    for (const Evaluation& other : noises) {
      const Combination apart = root_of_batch * (noise - other.value);
      if (apart.is_zero()) continue;
      require({squares_apart(values[k] - G(other.point), Lambda_ * (points[k] - other.point)), {apart, apart}});
    }
    noises.push_back({points[k], noise});
    estimates.push_back(values[k] + noise);
  }
  return estimates;
}

std::optional<Combination> StageWriter::subgradient(const Combination& point) const {
  if (setting_.unconstrained) return Combination();
  const Evaluation* known = evaluation_at(stage_.of_r, point);
  return known ? std::optional(known->value) : std::nullopt;
}

Stage StageWriter::pass_on(const std::vector<Combination*>& vectors, bool keep_anchor) {
  Stage ended = std::exchange(stage_, stage_with_solution());
  const auto carry = [&](const Combination& vector) {
    if (vector.is_zero()) return vector;
    const auto is_it = [&](const Combination& other) { return is_same_vector(other, vector); };
    const auto place = std::ranges::find_if(ended.passed, is_it) - ended.passed.begin();
    if (place == std::ssize(ended.passed)) ended.passed.push_back(vector);
    return Combination::unit(static_cast<int>(place));
  };
  anchor_ = keep_anchor ? carry(anchor_) : Combination();
  for (Combination* vector : vectors) {
    const Combination before = std::exchange(*vector, carry(*vector));
    for (const auto list : {&Stage::of_G, &Stage::of_r}) {
      const Evaluation* known = evaluation_at(ended.*list, before);
      if (known && !evaluation_at(stage_.*list, *vector)) (stage_.*list).push_back({*vector, carry(known->value)});
    }
  }
  stage_.carried = static_cast<int>(ended.passed.size());
  return ended;
}

Stage StageWriter::finish(const Combination& error) {
  stage_.passed = {error};
  return std::move(stage_);
}

}  // namespace halpern::detail::horizon
