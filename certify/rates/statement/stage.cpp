#include "certify/rates/statement/stage.hpp"

#include <fmt/core.h>

#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::rates {
namespace {

using recurrence::no_node, recurrence::Node, recurrence::Op;

class SymbolicRun {
 public:
  SymbolicRun(const TimedMethod& method, int carried, State state)
      : method_(method),
        file_(*method.file),
        stage_{method.clock, carried, {}, std::move(state)},
        vectors_(file_.nodes.size()) {
    // Without constraints G(z*) = 0, and so is every subgradient.
    const Form force = method.setting.unconstrained ? Form() : Form::unit(force_basis);
    stage_.state.of_G.insert(stage_.state.of_G.begin(), {Form::unit(solution_basis), force});
    stage_.state.of_r.insert(stage_.state.of_r.begin(), {Form::unit(solution_basis), Form() - force});
  }

  Stage& stage() { return stage_; }

  Form G(const Form& point) {
    if (const Evaluation* known = evaluation_at(stage_.clock, stage_.state.of_G, point)) return known->value;
    return stage_.state.of_G.emplace_back(Evaluation{point, add_unknown({Unknown::Kind::value_of_G, point})}).value;
  }

  Evaluation prox(const Form& argument, const Laurent& step) {
    if (method_.setting.unconstrained) return {argument, {}};
    const Form subgradient = add_unknown({Unknown::Kind::subgradient, argument, step});
    return stage_.state.of_r.emplace_back(Evaluation{argument - step * subgradient, subgradient});
  }

  void perform(const recurrence::Update& update, std::size_t run) {
    std::vector<Form>& variables = stage_.state.runs[run];
    std::optional<int> last_sample;
    for (const int id : update.nodes) {
      const Node& node = file_.nodes[id];
      if (!node.is_vector) continue;
      if (node.op != Op::sample) {
        vectors_[id] = moderate(vector_of(node, variables));
      } else if (std::exchange(last_sample, node.index) != node.index) {
        draw(file_.sharing_sample(update.nodes, id), run + 1 == stage_.state.runs.size());
      }
    }
    variables.clear();
    for (const int id : update.next) variables.push_back(vectors_[id]);
  }

  void step(std::size_t run, const std::vector<int>& evaluated) {
    perform(file_.step, run);
    for (const int variable : evaluated) G(stage_.state.runs[run].at(variable));
  }

 private:
  Form add_unknown(Unknown unknown) {
    constexpr int most_vectors = 28;
    if (stage_.size() >= most_vectors)
      throw Unprovable(fmt::format("the state and one step have more than {} vectors", most_vectors));
    stage_.unknowns.push_back(std::move(unknown));
    return Form::unit(stage_.size() - 1);
  }

  static Form moderate(Form vector) {
    constexpr std::size_t most_terms = 200;
    throw_if_interrupted();
    for (const Laurent& coefficient : vector.coefficients) {
      if (coefficient.terms().size() > most_terms) throw Unprovable("a step's coefficients multiply out too long");
    }
    return vector;
  }

  Form vector_of(const Node& node, const std::vector<Form>& variables) {
    switch (node.op) {
      case Op::anchor:
        return stage_.state.anchor;
      case Op::state:
        return variables.at(node.index);
      case Op::add:
        return vectors_[node.left] + vectors_[node.right];
      case Op::subtract:
        return vectors_[node.left] - vectors_[node.right];
      case Op::negate:
        return Form() - vectors_[node.left];
      case Op::multiply:
        return method_.scalars[node.left] * vectors_[node.right];
      case Op::divide:
        return raised(method_.scalars[node.right], -1) * vectors_[node.left];
      case Op::apply:
        return G(vectors_[node.left]);
      case Op::prox:
        return prox(vectors_[node.left], method_.scalars[node.right]).point;
      default:
        return {};
    }
  }

  /// The values of G come first: they are determined before the sample is drawn.
  void draw(const std::vector<int>& ids, bool with_noise) {
    for (const int id : ids) vectors_[id] = G(vectors_[file_.nodes[id].left]);
    const int first = stage_.size();
    for (const int id : ids) {
      if (!with_noise) break;
      const Node& node = file_.nodes[id];
      const Laurent batch = node.right == no_node ? Rational(1) : method_.scalars[node.right];
      vectors_[id] =
          vectors_[id] + add_unknown({Unknown::Kind::noise, vectors_[node.left], batch, vectors_[id], first});
    }
  }

  const TimedMethod& method_;
  const recurrence::Recurrence& file_;
  Stage stage_;
  std::vector<Form> vectors_;
};

}  // namespace

const Evaluation* evaluation_at(const Clock& clock, const std::vector<Evaluation>& known, const Form& point) {
  const auto is_it = [&](const Evaluation& each) { return is_same_vector(clock, each.point, point); };
  const auto found = std::ranges::find_if(known, is_it);
  return found == known.end() ? nullptr : &*found;
}

Stage first_stage(const TimedMethod& method, int runs, const std::vector<int>& evaluated) {
  SymbolicRun symbols(method, first_slot + 1, {Form::unit(first_slot), std::vector<std::vector<Form>>(runs)});
  symbols.stage().clock.at_start = true;
  for (int run = 0; run < runs; ++run) {
    symbols.perform(method.file->start, run);
    symbols.step(run, evaluated);
  }
  return std::move(symbols.stage());
}

Stage step_stage(const TimedMethod& method, const Layout& layout) {
  SymbolicRun symbols(method, first_slot + layout.slots, layout.state);
  for (std::size_t run = 0; run < layout.state.runs.size(); ++run) symbols.step(run, layout.evaluated);
  return std::move(symbols.stage());
}

Stage output_stage(const TimedMethod& method, const Layout& layout, bool tangent) {
  SymbolicRun symbols(method, first_slot + layout.slots, layout.state);
  Stage& stage = symbols.stage();
  const Form& z = layout.state.runs.at(layout.state.runs.size() - 1).at(0);
  stage.error = symbols.G(z);
  if (!tangent) {
    // L (z − prox(z − G(z)/L, 1/L)) is G(z) plus that prox's subgradient.
    const Laurent step = Rational(1 / method.setting.L);
    stage.error = stage.error + symbols.prox(z - step * stage.error, step).value;
  } else if (!method.setting.unconstrained) {
    const Evaluation* known = evaluation_at(method.clock, stage.state.of_r, z);
    if (!known) throw Unprovable("z does not come from a prox, so its tangent residual has no bound under constraints");
    stage.error = stage.error + known->value;
  }
  return std::move(stage);
}

}  // namespace halpern::detail::rates
