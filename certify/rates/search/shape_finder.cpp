#include "certify/rates/search/shape_finder.hpp"

#include <fmt/core.h>

namespace halpern::detail::rates {
namespace {

using recurrence::Op;

constexpr std::array all_extras{&Extras::cycles, &Extras::shadow, &Extras::solution, &Extras::memory};

/// From the cheapest.
constexpr std::array<Extras, 10> choices_of_extras{{{},
                                                    {.cycles = true},
                                                    {.shadow = true},
                                                    {.solution = true},
                                                    {.cycles = true, .solution = true},
                                                    {.memory = true},
                                                    {.cycles = true, .solution = true, .memory = true},
                                                    {.shadow = true, .solution = true},
                                                    {.shadow = true, .cycles = true},
                                                    {.shadow = true, .cycles = true, .solution = true}}};

}  // namespace

ShapeFinder::ShapeFinder(std::shared_ptr<const TimedMethod> method, bool narrow, bool tangent, Progress progress)
    : method_(std::move(method)),
      narrow_(narrow),
      simulated_(method_->setting),
      tangent_(tangent),
      progress_(std::move(progress)) {
  if (!narrow && (simulated_.mu > 0 || simulated_.rho > 0)) simulated_.mu = simulated_.rho = 0;
}

std::string ShapeFinder::slowest_problem() const {
  return LongRuns(*method_, simulated_, Carried(*method_, {}), tangent_).slowest_problem();
}

std::vector<TunedShape> ShapeFinder::next_shapes(int order, std::size_t& next) {
  std::vector<TunedShape> shapes;
  while (shapes.empty() && next < choices_of_extras.size()) {
    const Extras& extras = choices_of_extras[next++];
    if (!applies(extras)) continue;
    if (std::optional<TunedShape> found = find(extras, order, false)) shapes.push_back(improved(std::move(*found)));
    if (std::optional<TunedShape> found = find(extras, order, true)) shapes.push_back(std::move(*found));
  }
  return shapes;
}

bool ShapeFinder::applies(const Extras& extras) const {
  const Setting& setting = method_->setting;
  const recurrence::Recurrence& file = *method_->file;
  const auto proxes = std::ranges::count_if(file.step.nodes, [&](int id) { return file.nodes[id].op == Op::prox; });
  const bool has_inner_prox = proxes > (file.nodes[file.step.next.front()].op == Op::prox ? 1 : 0);
  const bool has_triangle = proxes > 1 || extras.memory || extras.shadow || extras.solution;
  if (extras.shadow && !(file.runs(Op::sample) && (setting.sigma > 0 || setting.B > 0))) return false;
  if (setting.unconstrained) return !extras.cycles && !extras.memory;
  return (!extras.memory || has_inner_prox) && (!extras.cycles || has_triangle);
}

Outline ShapeFinder::outline_for(const Extras& extras) {
  const std::pair key(extras.shadow, extras.memory);
  if (!outlines_.contains(key)) {
    progress_("finding how fast the state falls");
    const Carried carried(*method_, extras);
    const LongRuns runs(*method_, simulated_, carried, tangent_);
    Outline outline{tangent_, extras, runs.of_error(), runs.fastest_slots(carried)};
    // What is 0 on the linear problems need not be so on others.
    const Setting& setting = method_->setting;
    const double first_error = Rational(setting.L * setting.D).get_d() + usual_noise(setting);
    if (!(outline.error.size > 0)) outline.error.size = first_error > 0 ? first_error : 1;
    for (const Row& sum : outline.sums) {
      Decay& decay = outline.slots.emplace_back(runs.of(sum));
      if (!(decay.size > 0)) decay = outline.error;
    }
    outlines_.emplace(key, std::move(outline));
  }
  Outline outline = outlines_.at(key);
  outline.extras = extras;
  outline.extras.narrow = narrow_;
  return outline;
}

std::optional<TunedShape> ShapeFinder::find(const Extras& extras, int order, bool with_zero_kappa) {
  constexpr double work_of_tuning = 3e8;
  try {
    Outline outline = outline_for(extras);
    if (!std::ranges::all_of(outline.slots, [](const Decay& decay) { return isfinite(decay.size); }))
      return std::nullopt;
    const bool is_slower = order < outline.error.order;
    const double s = Instant(method_->clock, 12).s();
    const auto slow_down = [&](Decay& decay) {
      if (is_slower && decay.order > order) decay = {order, decay.size * pow(s, (decay.order - order) / 2.0)};
    };
    slow_down(outline.error);
    std::ranges::for_each(outline.slots, slow_down);
    if (outline.error.order != order) return std::nullopt;
    progress_("seeking an invariant for the rate " + method_->clock.rate(order).get_str());
    const std::optional<Shape> shape = Shape::find(method_, outline, with_zero_kappa);
    if (!shape) return std::nullopt;
    return tuned(*shape, {.most_work = work_of_tuning, .progress = progress_});
  } catch (const Unprovable&) {
    // With extras it may only have grown too large.
    if (std::ranges::none_of(all_extras, [&](auto extra) { return extras.*extra; })) throw;
    return std::nullopt;
  }
}

TunedShape ShapeFinder::improved(TunedShape found) {
  // A limit far below the errors that are seen says nothing of a proof.
  const Outline outline = found.shape.outline();
  if (found.estimate < outline.error.size / 10) return found;
  for (const auto extra : all_extras) {
    Extras extras = found.shape.outline().extras;
    if (std::exchange(extras.*extra, true) || !applies(extras)) continue;
    const double worthwhile = extras.shadow ? 0.9 : 0.98;
    std::optional<TunedShape> other = find(extras, outline.error.order, false);
    if (other && other->estimate < worthwhile * found.estimate) found = std::move(*other);
  }
  return found;
}

}  // namespace halpern::detail::rates
