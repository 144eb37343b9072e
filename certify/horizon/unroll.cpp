#include "certify/horizon/unroll.hpp"

#include <fmt/core.h>

#include "certify/horizon/liveness.hpp"
#include "certify/horizon/stage_writer.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::horizon {
namespace {

using recurrence::no_node, recurrence::Node, recurrence::Op, recurrence::Place;

/// The vector `centred` + of_solution · z* + of_force · G(z*). Nothing bounds z* or G(z*), so the program can speak of
/// a point only if it has them with the weights 1 and 0.
struct Shifted {
  Combination centred{};
  Quantity of_solution{};
  Quantity of_force{};
};

class Unroller {
 public:
  Unroller(const Question& question, const Layout& layout)
      : question_(question),
        file_(*question.file),
        layout_(layout),
        is_chain_(layout.steps_per_stage < question.steps),
        liveness_(file_, question.steps, is_chain_),
        assumed_(assumed_in(layout, question.setting)),
        writer_(assumed_, layout.cycles),
        force_(question.setting.unconstrained ? 0 : 1),
        scalars_(file_.nodes.size()),
        vectors_(file_.nodes.size()),
        states_(layout.shadow ? 2 : 1, std::vector<Shifted>(file_.state.size())) {
    for (int id = 0; id < std::ssize(file_.nodes); ++id) {
      if (!file_.nodes[id].varies) scalars_[id] = scalar_of(file_.nodes[id]);
    }
  }

  void run(const std::function<void(const Stage&)>& take) {
    require_few_evaluations();
    perform(file_.start, liveness_.of_start());
    for (Steps t = 0; t < question_.steps; ++t) {
      throw_if_interrupted();
      if (t > 0 && is_chain_) evaluate_at_z();
      // A short link loses most where it comes last.
      if (t > 0 && (question_.steps - t) % layout_.steps_per_stage == 0) take(pass_on(t));
      t_ = t;
      recent_.clear();
      if (liveness_.before_step(t)[0]) recent_.push_back(states_.back().front().centred);
      perform(file_.step, liveness_.of_step(t));
    }
    take(writer_.finish(error()));
  }

 private:
  [[noreturn]] void give_up(Place place, const std::string& cause) const {
    throw Unprovable(file_.at(place, (t_ ? fmt::format("at t = {} ", *t_) : "") + cause));
  }

  /// A stage's constraints grow with the square of them.
  void require_few_evaluations() const {
    constexpr int most = 32;
    for (const recurrence::Update* update : {&file_.start, &file_.step}) {
      if (std::ranges::count_if(update->nodes, [&](int id) { return file_.nodes[id].op >= Op::apply; }) <= most)
        continue;
      throw Unprovable(fmt::format("a bound allows at most {} values of G, prox and sample in a step", most));
    }
  }

  Quantity scalar_of(const Node& node) {
    if (node.op == Op::number) return file_.numbers[node.index];
    if (node.op == Op::t) return Rational(*t_);
    if (node.op == Op::constant) return question_.setting.constant(node.index);
    if (node.op == Op::parameter) {
      const auto given = question_.given.find(file_.parameters[node.index].name);
      return given == question_.given.end() ? scalars_[file_.parameters[node.index].value] : given->second;
    }
    return compute_(node.op, scalars_[node.left], scalars_[node.right == no_node ? node.left : node.right]);
  }

  void require_enclosed(const Quantity& quantity, Place place, bool positive) const {
    if (quantity.beyond) give_up(place, "a coefficient cannot be enclosed in exact arithmetic");
    if (positive && !quantity.enclosure.is_positive()) give_up(place, "a scalar cannot be shown to be positive");
  }

  Shifted scaled(const Quantity& factor, const Shifted& vector, Place place) {
    const auto times = [&](const Quantity& weight) {
      return weight.is(0) ? weight : compute_(Op::multiply, factor, weight);
    };
    require_enclosed(factor, place, false);
    return {factor.enclosure * vector.centred, times(vector.of_solution), times(vector.of_force)};
  }

  static bool is_point(const Shifted& vector) { return vector.of_solution.is(1) && vector.of_force.is(0); }

  const Combination& point(const Shifted& vector, Place place, std::string_view what) const {
    const auto shown = [](const Quantity& weight) {
      return fmt::format("{:.6g}", static_cast<double>(weight.enclosure.approximate()));
    };
    if (!vector.of_solution.is(1)) {
      give_up(place, fmt::format("the weights of the points in {} add up to {} and are not shown to be exactly 1, so "
                                 "the error may grow with the distance of the solution from the origin",
                                 what, shown(vector.of_solution)));
    }
    if (!vector.of_force.is(0)) {
      give_up(place, fmt::format("in {} the values of G are not shown to balance the prox steps (they differ by {}), "
                                 "so the error may grow with G(z*), which is not 0 under constraints. For a method "
                                 "without constraints, ask for --unconstrained",
                                 what, shown(vector.of_force)));
    }
    return vector.centred;
  }

  Shifted vector_of(const Node& node, const std::vector<Shifted>& state) {
    switch (node.op) {
      case Op::anchor:
        return {writer_.anchor(), Rational(1)};
      case Op::state:
        return state[node.index];
      case Op::add:
      case Op::subtract: {
        const Shifted& x = vectors_[node.left];
        const Shifted& y = vectors_[node.right];
        const auto joined = [&](const Quantity& p, const Quantity& q) { return q.is(0) ? p : compute_(node.op, p, q); };
        return {node.op == Op::add ? x.centred + y.centred : x.centred - y.centred,
                joined(x.of_solution, y.of_solution), joined(x.of_force, y.of_force)};
      }
      case Op::negate:
        return scaled(Rational(-1), vectors_[node.left], node.place);
      case Op::multiply:
        return scaled(scalars_[node.left], vectors_[node.right], node.place);
      case Op::divide:
        return scaled(compute_(Op::divide, Rational(1), scalars_[node.right]), vectors_[node.left], node.place);
      case Op::apply:
        return {writer_.G(point(vectors_[node.left], node.place, "the argument of G")), {}, force_};
      case Op::prox: {
        const Quantity& step = scalars_[node.right];
        require_enclosed(step, node.place, true);
        // prox(z* − step · G(z*), step) = z*.
        Shifted argument = vectors_[node.left];
        if (question_.setting.unconstrained) return argument;
        argument.of_force = compute_(Op::add, argument.of_force, step);
        return {writer_.prox(point(argument, node.place, "the argument of prox"), step.enclosure).point, Rational(1)};
      }
      default:
        return {};
    }
  }

  /// A run takes a size that is barely above a whole number as that number. A smaller batch has the larger variance, so
  /// this does the same with room to spare.
  [[nodiscard]] Steps batch_of(const Node& node) const {
    if (node.right == no_node) return 1;
    require_enclosed(scalars_[node.right], node.place, true);
    const Rational least = scalars_[node.right].enclosure.lower() * Rational(1 - 0x1p-40);
    const mpz_class whole = (least.get_num() + least.get_den() - 1) / least.get_den();
    if (!whole.fits_slong_p()) give_up(node.place, "the batch is too large");
    return whole.get_si();
  }

  void draw(std::vector<int> ids, const std::vector<bool>& live, bool with_noise) {
    std::erase_if(ids, [&](int id) { return !live[id]; });
    std::vector<Combination> values;
    for (const int id : ids) {
      const Node& node = file_.nodes[id];
      const Combination& at = point(vectors_[node.left], node.place, "the argument of sample");
      values.push_back(with_noise ? at : writer_.G(at));
    }
    if (with_noise) values = writer_.sample(values, batch_of(file_.nodes[ids.front()]));
    for (std::size_t k = 0; k < ids.size(); ++k) vectors_[ids[k]] = {values[k], {}, force_};
  }

  /// The shadow goes first, so that the noise is orthogonal to its step too.
  void perform(const recurrence::Update& update, const std::vector<bool>& live) {
    for (const int id : update.nodes) {
      const Node& node = file_.nodes[id];
      if (live[id] && node.varies && !node.is_vector) scalars_[id] = scalar_of(node);
    }
    for (std::vector<Shifted>& state : states_) {
      std::optional<int> last_sample;
      for (const int id : update.nodes) {
        const Node& node = file_.nodes[id];
        if (!live[id] || !node.is_vector) continue;
        if (node.op != Op::sample) {
          vectors_[id] = vector_of(node, state);
          if (node.op == Op::prox) recent_.push_back(vectors_[id].centred);
        } else if (std::exchange(last_sample, node.index) != node.index) {
          draw(file_.sharing_sample(update.nodes, id), live, &state == &states_.back());
        }
      }
      for (std::size_t k = 0; k < state.size(); ++k)
        state[k] = live[update.next[k]] ? vectors_[update.next[k]] : Shifted{};
    }
  }

  /// Whether the step evaluates G, or a sample, at this state variable or at z₀.
  [[nodiscard]] bool evaluates_at(Op leaf, int index) const {
    return std::ranges::any_of(file_.step.nodes, [&](int id) {
      const Node& node = file_.nodes[id];
      if (node.op != Op::apply && node.op != Op::sample) return false;
      return file_.nodes[node.left].op == leaf && file_.nodes[node.left].index == index;
    });
  }

  /// A chain proves most when it can speak of the residual at every step, also of a method that never takes G at z.
  void evaluate_at_z() {
    for (const std::vector<Shifted>& state : states_) {
      if (is_point(state.front())) writer_.G(state.front().centred);
    }
  }

  /// A value of G that the next step needs belongs to both stages, or nothing would tie it to the one before.
  Stage pass_on(Steps t) {
    // The oldest come first, since the cycles take the latest.
    std::vector<Combination*> vectors;
    for (Combination& recent : recent_) {
      if (layout_.memory) vectors.push_back(&recent);
    }
    for (std::vector<Shifted>& state : states_) {
      for (int k = 0; k < std::ssize(state); ++k) {
        if (!liveness_.before_step(t)[k]) continue;
        if (is_point(state[k]) && evaluates_at(Op::state, k)) writer_.G(state[k].centred);
        vectors.push_back(&state[k].centred);
      }
    }
    Combination anchor = writer_.anchor();
    if (evaluates_at(Op::anchor, 0)) {
      writer_.G(anchor);
      vectors.push_back(&anchor);
    }
    const auto is_anchor = [&](int id) { return file_.nodes[id].op == Op::anchor; };
    return writer_.pass_on(vectors, std::ranges::any_of(file_.step.nodes, is_anchor) || question_.setting.B > 0);
  }

  /// G(z) + s for the s ∈ ∂r(z) that the prox found; or L (z − prox(z − G(z)/L, 1/L)), which is G(z) plus that prox's
  /// s.
  Combination error() {
    const Place place = file_.nodes[file_.step.next.front()].place;
    const Combination z = point(states_.back().front(), place, "the last z");
    if (layout_.shadow) writer_.G(point(states_.front().front(), place, "the last z"));
    const Combination value = writer_.G(z);
    if (!question_.tangent) {
      const Interval step(Rational(1 / question_.setting.L));
      return value + writer_.prox(z - step * value, step).value;
    }
    const std::optional<Combination> subgradient = writer_.subgradient(z);
    if (!subgradient) {
      give_up(place,
              "z does not come from a prox, so its tangent residual has no bound under constraints. Ask for "
              "--measure residual or --unconstrained");
    }
    return value + *subgradient;
  }

  const Question& question_;
  const recurrence::Recurrence& file_;
  const Layout& layout_;
  bool is_chain_;
  Liveness liveness_;
  Setting assumed_;
  StageWriter writer_;
  Quantities compute_;
  Quantity force_;  // the weight of G(z*) in a value of G; without constraints G(z*) = 0
  std::optional<Steps> t_;
  std::vector<Quantity> scalars_;
  std::vector<Shifted> vectors_;
  std::vector<Combination> recent_;           // z before the last step, and the points that its proxes gave
  std::vector<std::vector<Shifted>> states_;  // the shadow's, if there is one, and then the run's
};

}  // namespace

Setting assumed_in(const Layout& layout, Setting setting) {
  const Rational slack(layout.slack);
  for (Rational* constant : {&setting.L, &setting.Lambda}) *constant *= 1 + slack;
  setting.mu *= 1 - slack;
  setting.rho -= slack * abs(setting.rho);
  return setting;
}

void unroll(const Question& question, const Layout& layout, const std::function<void(const Stage&)>& take) {
  Unroller(question, layout).run(take);
}

}  // namespace halpern::detail::horizon
