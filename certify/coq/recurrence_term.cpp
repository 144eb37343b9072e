#include "certify/coq/recurrence_term.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace halpern::detail {
namespace {

/// Coq's keywords, and the words that the term itself uses, between blanks.
constexpr std::string_view coq_taken_words =
    " Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem Type Variable Certified as at"
    " by cofix else end exists exists2 fix for forall fun if in let match mod obtain and_also or_else return then using"
    " where with G batch method name nil prox recurrence sample start step t z0 zero ";

/// Coq's levels: a term may stand without brackets where its level is at most the one that is asked for.
enum class CoqLevel { atom, application, power, product, sum };

struct CoqPhrase {
  std::string text;
  CoqLevel level = CoqLevel::atom;

  [[nodiscard]] std::string within(CoqLevel most) const { return level <= most ? text : "(" + text + ")"; }
};

CoqPhrase coq_number_phrase(const Rational& value) {
  if (value.get_den() == 1) return {value.get_str(), value < 0 ? CoqLevel::product : CoqLevel::atom};
  return {value.get_num().get_str() + " / " + value.get_den().get_str(), CoqLevel::product};
}

CoqPhrase coq_sum_phrase(const CoqPhrase& x, char sign, const CoqPhrase& y) {
  return {fmt::format("{} {} {}", x.text, sign, y.within(CoqLevel::product)), CoqLevel::sum};
}

CoqPhrase coq_product_phrase(const CoqPhrase& x, char sign, const CoqPhrase& y) {
  return {fmt::format("{} {} {}", x.within(CoqLevel::product), sign, y.within(CoqLevel::power)), CoqLevel::product};
}

class CoqRecurrenceWriter {
  using Node = recurrence::Node;
  using Op = recurrence::Op;

 public:
  explicit CoqRecurrenceWriter(const rates::TimedMethod& method) : method_(method), file_(*method.file) {}

  std::string write() {
    for (const std::string& name : file_.state) variable(name);
    for (const recurrence::NamedValue& parameter : file_.parameters)
      parameters_.push_back(define_scalar(parameter.name, coq_number_phrase(method_.parameters.at(parameter.name))));
    const std::string start = statements(file_.start);
    const std::string step = statements(file_.step);
    return fmt::format("{}{}  method\n    [{}]\n    [{}]", variable_lines_, scalar_lines_, start, step);
  }

 private:
  /// Only plain letters and digits reach Coq, so no name can be read as anything else.
  std::string identifier(std::string wanted) {
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const auto is_plain = [&](char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; };
    if (wanted.empty() || !is_letter(wanted.front()) || !std::ranges::all_of(wanted, is_plain)) wanted = "x";
    std::string name = wanted;
    for (int k = 2; coq_taken_words.find(" " + name + " ") != std::string_view::npos || !used_.insert(name).second; ++k)
      name = fmt::format("{}_{}", wanted, k);
    return name;
  }

  std::string new_variable(const std::string& wanted) {
    std::string name = identifier(wanted);
    variable_lines_ += fmt::format("  let {} := name {} in\n", name, variable_count_++);
    return name;
  }

  const std::string& variable(const std::string& name) {
    if (!variables_.contains(name)) variables_[name] = new_variable(name);
    return variables_[name];
  }

  std::string define_scalar(const std::string& wanted, const CoqPhrase& value) {
    std::string name = identifier(wanted);
    scalar_lines_ += fmt::format("  let {} := {}%scalar in\n", name, value.within(CoqLevel::atom));
    return name;
  }

  void hold(const std::string& name, int id) {
    std::erase_if(held_, [&](const auto& entry) { return entry.first == name; });
    held_.emplace_back(name, id);
  }

  [[nodiscard]] CoqPhrase phrase(int id) const {
    const Node& node = file_.nodes[id];
    if (node.op == Op::parameter) return {parameters_[node.index]};
    if (!node.varies)
      return coq_number_phrase(rates::exact_value(file_, id, method_.parameters, method_.setting).value());
    if (node.op == Op::t) return {"t"};
    if (node.op == Op::zero) return {"zero"};
    if (node.op == Op::anchor) return {"z0"};
    const auto holder = std::ranges::find(held_.rbegin(), held_.rend(), id, &std::pair<std::string, int>::second);
    return holder != held_.rend() ? CoqPhrase{holder->first} : operation(node);
  }

  [[nodiscard]] CoqPhrase operation(const Node& node) const {
    const auto atom = [&](int id) { return phrase(id).within(CoqLevel::atom); };
    switch (node.op) {
      case Op::add:
      case Op::subtract:
        return coq_sum_phrase(phrase(node.left), node.op == Op::add ? '+' : '-', phrase(node.right));
      case Op::negate:
        return coq_sum_phrase({node.is_vector ? "zero" : "0"}, '-', phrase(node.left));
      case Op::multiply:
        return coq_product_phrase(phrase(node.left), '*', phrase(node.right));
      case Op::divide:
        if (!node.is_vector) return coq_product_phrase(phrase(node.left), '/', phrase(node.right));
        return coq_product_phrase(coq_product_phrase({"1"}, '/', phrase(node.right)), '*', phrase(node.left));
      case Op::power:
        return {atom(node.left) + " ^ " + atom(node.right), CoqLevel::power};
      case Op::sqrt:
        return {atom(node.left) + " ^ (1 / 2)", CoqLevel::power};
      case Op::apply:
        return {"G " + atom(node.left), CoqLevel::application};
      case Op::prox:
        return {fmt::format("prox {} {}", atom(node.left), atom(node.right)), CoqLevel::application};
      default:
        throw std::logic_error("Coq's method files have no such operation");
    }
  }

  std::string draw(const std::vector<int>& ids, const std::vector<std::string>& names) {
    std::vector<std::string> points;
    points.reserve(ids.size());
    for (const int id : ids) {
      const CoqPhrase point = phrase(file_.nodes[id].left);
      points.push_back(point.level <= CoqLevel::application ? point.text : "(" + point.text + ")%step");
    }
    const int size = file_.nodes[ids.front()].right;
    const std::string call = size == recurrence::no_node ? "sample" : "batch " + phrase(size).within(CoqLevel::atom);
    for (std::size_t k = 0; k < ids.size(); ++k) hold(names[k], ids[k]);
    return fmt::format("[{}] <~ {} [{}]", fmt::join(names, "; "), call, fmt::join(points, "; "));
  }

  /// A sample inside an expression becomes a statement before it.
  std::string statements(const recurrence::Update& update) {
    held_.clear();
    for (const int id : update.nodes) {
      if (file_.nodes[id].op == Op::state) hold(variable(file_.state[file_.nodes[id].index]), id);
    }
    std::vector<std::string> lines;
    auto unread = update.nodes.begin();
    for (auto next = update.assignments.begin(); next != update.assignments.end();) {
      const auto& [name, value] = *next;
      const auto assignment = next;
      for (; unread != update.nodes.end() && *unread <= value; ++unread) {
        if (file_.nodes[*unread].op != Op::sample) continue;
        const std::vector<int> ids = file_.sharing_sample(update.nodes, *unread);
        std::vector<std::string> names(ids.size());
        for (std::string& each : names) each = ids.front() == value ? variable((next++)->first) : new_variable("g");
        lines.push_back(draw(ids, names));
        unread += std::ssize(ids) - 1;
      }
      if (next != assignment) continue;
      ++next;
      if (file_.nodes[value].is_vector) {
        lines.push_back(fmt::format("{} <- {}", variable(name), phrase(value).text));
        hold(variable(name), value);
      } else if (file_.nodes[value].varies) {
        hold(define_scalar(name, phrase(value)), value);
      }
    }
    return fmt::format("{}", fmt::join(lines, ";\n     "));
  }

  const rates::TimedMethod& method_;
  const recurrence::Recurrence& file_;
  std::set<std::string> used_;
  std::map<std::string, std::string> variables_;  // from the file's names to Coq's
  int variable_count_ = 0;
  std::vector<std::string> parameters_;
  std::vector<std::pair<std::string, int>> held_;  // the node that each of Coq's names holds now
  std::string variable_lines_;
  std::string scalar_lines_;
};

}  // namespace

std::string coq_recurrence(const rates::TimedMethod& method) { return CoqRecurrenceWriter(method).write(); }

}  // namespace halpern::detail
