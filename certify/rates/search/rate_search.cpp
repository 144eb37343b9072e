#include "certify/rates/search/rate_search.hpp"

#include <fmt/core.h>

#include "certify/rates/search/debug.hpp"
#include "halpern/certificates/nelder_mead.hpp"

namespace halpern::detail::rates {
namespace {

using recurrence::Op;

constexpr std::array all_extras{&Extras::cycles, &Extras::shadow, &Extras::solution, &Extras::memory};

/// Finds the shape of a proof for one method and measure.
class ShapeFinder {
 public:
  ShapeFinder(const TimedMethod& method, bool tangent, const Progress& progress)
      : method_(method), tangent_(tangent), progress_(progress) {}

  /// No proof can have a higher order than the linear problems show.
  int highest_order() { return outline_for({}).error.order; }

  [[nodiscard]] std::string slowest_problem() const {
    return LongRuns(method_, Carried(method_, {}), tangent_).slowest_problem();
  }

  /// The first extras that serve, and then those that lower the constant enough to pay for themselves.
  std::vector<Shape> shapes_for(int order) {
    std::vector<Shape> shapes;
    for (const Extras& extras : candidates()) {
      for (const bool with_zero_kappa : {false, true}) {
        std::optional<Shape> shape = find(extras, order, with_zero_kappa);
        if (shape) shapes.push_back(with_zero_kappa ? *shape : improved(*shape));
      }
      if (!shapes.empty()) break;
    }
    return shapes;
  }

 private:
  [[nodiscard]] bool applies(const Extras& extras) const {
    const Setting& setting = method_.setting;
    const recurrence::Recurrence& file = *method_.file;
    const auto proxes = std::ranges::count_if(file.step.nodes, [&](int id) { return file.nodes[id].op == Op::prox; });
    const bool has_inner_prox = proxes > 1 || (proxes == 1 && file.nodes[file.step.next.front()].op != Op::prox);
    if (extras.shadow && !(file.runs(Op::sample) && (setting.sigma > 0 || setting.B > 0))) return false;
    if (setting.unconstrained) return !extras.cycles && !extras.memory;
    return (!extras.memory || has_inner_prox) &&
           (!extras.cycles || proxes > 1 || extras.memory || extras.shadow || !tangent_);
  }

  [[nodiscard]] std::vector<Extras> candidates() const {
    std::vector<Extras> list{{},
                             {.cycles = true},
                             {.shadow = true},
                             {.solution = true},
                             {.cycles = true, .solution = true},
                             {.memory = true},
                             {.cycles = true, .solution = true, .memory = true},
                             {.shadow = true, .solution = true},
                             {.shadow = true, .cycles = true}};
    std::erase_if(list, [&](const Extras& extras) { return !applies(extras); });
    return list;
  }

  Outline outline_for(const Extras& extras) {
    const std::pair key(extras.shadow, extras.memory);
    if (!outlines_.contains(key)) {
      progress_("finding how fast the state falls");
      const Carried carried(method_, extras);
      const LongRuns runs(method_, carried, tangent_);
      Outline outline{tangent_, extras, runs.of_error(), runs.fastest_slots(carried)};
      // A slot that is 0 on the linear problems need not be so on others.
      for (const Row& sum : outline.sums) {
        Decay& decay = outline.slots.emplace_back(runs.of(sum));
        if (!(decay.size > 0)) decay = outline.error;
        std::string o;
        for (auto& [k, w] : sum) o += fmt::format("{}*x{} ", w.get_str(), k);
        DEBUG("slot {} order {} size {}", o, decay.order, decay.size);
      }
      DEBUG("error order {} size {}", outline.error.order, outline.error.size);
      outlines_.emplace(key, std::move(outline));
    }
    Outline outline = outlines_.at(key);
    outline.extras = extras;
    return outline;
  }

  std::optional<Shape> find(const Extras& extras, int order, bool with_zero_kappa) {
    try {
      Outline outline = outline_for(extras);
      const bool is_slower = order < outline.error.order;
      const double s = Instant(method_.clock, 12).s();
      const auto slow_down = [&](Decay& decay) {
        if (is_slower && decay.order > order) decay = {order, decay.size * pow(s, (decay.order - order) / 2.0)};
      };
      slow_down(outline.error);
      std::ranges::for_each(outline.slots, slow_down);
      progress_(fmt::format("seeking an invariant for the rate {}",
                            to_exact_string(Rational(order) / (2 * method_.clock.degree))));
      DEBUG("order {} shadow {} cycles {} solution {} memory {}", order, extras.shadow, extras.cycles, extras.solution,
            extras.memory);
      std::optional<Shape> shape = Shape::find(method_, outline, with_zero_kappa);
      if (shape && !with_zero_kappa) shape->tune_kappas(1);
      return shape;
    } catch (const Unprovable&) {
      // It is too large with the extras.
      if (std::ranges::none_of(all_extras, [&](auto extra) { return extras.*extra; })) throw;
      return std::nullopt;
    }
  }

  Shape improved(Shape shape) {
    for (const auto extra : all_extras) {
      Extras extras = shape.outline().extras;
      if (std::exchange(extras.*extra, true) || !applies(extras)) continue;
      const double worthwhile = extra == &Extras::shadow ? 0.9 : 0.98;
      const std::optional<Shape> other = find(extras, shape.outline().error.order, false);
      if (other && other->limit < worthwhile * shape.limit) shape = *other;
    }
    return shape;
  }

  const TimedMethod& method_;
  bool tangent_;
  const Progress& progress_;
  std::map<std::pair<bool, bool>, Outline> outlines_;
};

}  // namespace

std::string RateSearch::run(bool tangent) const {
  const TimedMethod method = method_with({});
  ShapeFinder finder(method, tangent, progress);
  if (finder.highest_order() <= 0) return "its error does not fall in a simulation of " + finder.slowest_problem();
  std::optional<Rational> least;
  const auto prove = [&](const Shape& shape) {
    std::optional<RateProof> proof = shape.prove(progress);
    if (!proof || (least && proof->constant >= *least)) return;
    least = proof->constant;
    take(method, std::move(*proof));
  };
  for (int order = finder.highest_order(); order > 0 && !least; --order) {
    for (Shape& shape : finder.shapes_for(order)) {
      prove(shape);
      if (shape.kappas.front() == 0) continue;
      shape.tune_kappas(getenv("NINV") ? atoi(getenv("NINV")) : 4);
      if (shape.kappas.size() > 1) prove(shape);
    }
  }
  return least ? "" : "no invariant was found";
}

}  // namespace halpern::detail::rates
