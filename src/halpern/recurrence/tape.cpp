#include "halpern/recurrence/tape.hpp"

#include <map>

namespace halpern::detail::recurrence {
namespace {

int add_node(Recurrence& file, Node node) {
  node.varies = node.is_vector || std::ranges::any_of(std::array{node.left, node.right}, [&](int operand) {
                  return operand != no_node && file.nodes[operand].varies;
                });
  file.nodes.push_back(node);
  return static_cast<int>(file.nodes.size()) - 1;
}

std::optional<int> value_of_G(const Recurrence& file, const Section& section, int point) {
  const auto is_it = [&](int id) { return file.nodes[id].op == Op::apply && file.nodes[id].left == point; };
  const auto found = std::ranges::find_if(section, is_it);
  return found == section.end() ? std::nullopt : std::optional(*found);
}

/// Where a step takes G at a state variable, or at z₀, and has G at that variable's next value too, the former becomes
/// a further state variable. Gives the nodes that the step then reads from the state, in order.
std::vector<int> carry_values_of_G(Recurrence& file) {
  std::vector<int> carried;
  for (const int id : file.step.nodes) {
    const Node node = file.nodes[id];
    if (node.op != Op::apply) continue;
    const Node point = file.nodes[node.left];
    if (point.op != Op::state && point.op != Op::anchor) continue;
    const auto after = [&](const Update& update) {
      return point.op == Op::state ? update.next[point.index] : node.left;
    };
    const std::optional<int> next = value_of_G(file, file.step.nodes, after(file.step));
    if (!next) continue;
    std::optional<int> first = value_of_G(file, file.start.nodes, after(file.start));
    if (!first) {
      first = add_node(file, {.op = Op::apply, .left = after(file.start), .is_vector = true, .place = node.place});
      file.start.nodes.push_back(*first);
    }
    carried.push_back(id);
    file.start.next.push_back(*first);
    file.step.next.push_back(*next);
  }
  return carried;
}

class PassWriter {
 public:
  PassWriter(Tape& tape, const Update& update, const std::vector<int>& carried, int one)
      : tape_(tape), file_(tape.file), update_(update), one_(one) {
    for (int id = 0; id < std::ssize(file_.nodes); ++id) {
      const Node& node = file_.nodes[id];
      if (node.op == Op::state) register_of_[id] = node.index;
      if (node.op == Op::anchor) register_of_[id] = tape.anchor();
      if (node.op == Op::zero) register_of_[id] = tape.zero();
    }
    for (int k = 0; k < std::ssize(carried); ++k) register_of_[carried[k]] = static_cast<int>(file_.state.size()) + k;
    for (const int id : update.nodes) {
      for (const int operand : {file_.nodes[id].left, file_.nodes[id].right}) ++readers_[operand];
    }
    for (const int id : update.next) ++readers_[id];
  }

  Pass write() {
    for (const int id : update_.nodes) {
      const Node node = file_.nodes[id];
      if (!node.is_vector && node.varies) pass_.scalars.push_back(id);
      if (node.op == Op::prox) pass_.uses.push_back({Use::As::prox_step, node.right, node.place});
      if (node.op == Op::sample && node.right != no_node)
        pass_.uses.push_back({Use::As::batch, node.right, node.place});
      if (!node.is_vector || register_of_.contains(id)) continue;
      if (node.op == Op::sample) {
        write_sample(id);
      } else if (node.op == Op::apply) {
        const int source = in_register(node.left);
        emit(id, {.kind = Instruction::Kind::apply, .targets = {}, .sources = {source}});
      } else if (node.op == Op::prox) {
        emit(id, {.kind = Instruction::Kind::prox, .targets = {}, .terms = terms_of(node.left), .scalar = node.right});
      } else if (readers_[id] != 1) {
        in_register(id);
      }
    }
    for (int variable = 0; variable < tape_.state_size; ++variable) write_exchange(variable);
    // The coefficients first, since they are the usual cause when a prox step fails too.
    std::ranges::stable_sort(pass_.uses, {}, &Use::as);
    return std::move(pass_);
  }

 private:
  int emit(int id, Instruction instruction) {
    instruction.targets = {tape_.registers};
    pass_.instructions.push_back(std::move(instruction));
    if (id != no_node) register_of_[id] = tape_.registers;
    return tape_.registers++;
  }

  int in_register(int id) {
    if (register_of_.contains(id)) return register_of_[id];
    return emit(id, {.kind = Instruction::Kind::combine, .targets = {}, .terms = terms_of(id)});
  }

  void write_sample(int first) {
    Instruction instruction{.kind = Instruction::Kind::sample, .targets = {}, .scalar = file_.nodes[first].right};
    for (const int id : file_.sharing_sample(update_.nodes, first)) {
      instruction.sources.push_back(in_register(file_.nodes[id].left));
      instruction.targets.push_back(register_of_[id] = tape_.registers++);
    }
    pass_.instructions.push_back(std::move(instruction));
  }

  void write_exchange(int variable) {
    int from = in_register(update_.next[variable]);
    if (from == variable) return;
    const bool is_spare =
        from > tape_.zero() && std::ranges::count(pass_.exchanges, from, &std::pair<int, int>::second) == 0;
    if (!is_spare) from = emit(no_node, {.kind = Instruction::Kind::combine, .targets = {}, .terms = {{one_, from}}});
    pass_.exchanges.emplace_back(variable, from);
  }

  int scalar(Op op, int left, int right, Place place) {
    if (op == Op::multiply && left == one_) return right;
    const int id = add_node(file_, {.op = op, .left = left, .right = right, .place = place});
    if (file_.nodes[id].varies) pass_.scalars.push_back(id);
    return id;
  }

  std::vector<Term> terms_of(int id) {
    std::vector<Term> terms;
    // The sum's parts that are still to be flattened, each with its factor.
    for (std::vector<Term> waiting{{one_, id}}; !waiting.empty();) {
      const auto [factor, part] = waiting.back();
      waiting.pop_back();
      const Node node = file_.nodes[part];
      if (register_of_.contains(part)) {
        terms.push_back({factor, register_of_[part]});
        if (factor != one_) pass_.uses.push_back({Use::As::coefficient, factor, node.place});
      } else if (node.op == Op::multiply) {
        waiting.push_back({scalar(Op::multiply, factor, node.left, node.place), node.right});
      } else if (node.op == Op::divide) {
        waiting.push_back({scalar(Op::divide, factor, node.right, node.place), node.left});
      } else if (node.op == Op::negate) {
        waiting.push_back({scalar(Op::negate, factor, no_node, node.place), node.left});
      } else {
        waiting.push_back({node.op == Op::add ? factor : scalar(Op::negate, factor, no_node, node.place), node.right});
        waiting.push_back({factor, node.left});
      }
    }
    return terms;
  }

  Tape& tape_;
  Recurrence& file_;
  const Update& update_;
  int one_;
  Pass pass_;
  std::map<int, int> register_of_;
  std::map<int, int> readers_;
};

}  // namespace

Tape::Tape(Recurrence checked) : file(std::move(checked)) {
  const std::vector<int> carried = carry_values_of_G(file);
  state_size = static_cast<int>(file.step.next.size());
  registers = zero() + 1;
  file.numbers.emplace_back(1);
  const int one = add_node(file, {.op = Op::number, .index = static_cast<int>(file.numbers.size()) - 1});
  start = PassWriter(*this, file.start, {}, one).write();
  const int start_registers = std::exchange(registers, zero() + 1);
  step = PassWriter(*this, file.step, carried, one).write();
  registers = std::max(registers, start_registers);
}

}  // namespace halpern::detail::recurrence
