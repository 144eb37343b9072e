#include "certify/rates/paper/latex_text.hpp"

#include <fmt/core.h>

#include <map>

#include "halpern/io/input/text.hpp"

namespace halpern::detail::latex {
namespace {

using recurrence::no_node, recurrence::Node, recurrence::Op;

constexpr std::string_view greek_commands =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

/// "1.5e-07" as 1.5 · 10⁻⁷.
std::string with_power_of_ten(const std::string& decimal) {
  const std::size_t e = decimal.find('e');
  if (e == std::string::npos) return decimal;
  return fmt::format("{} \\cdot 10^{{{}}}", decimal.substr(0, e), std::stol(decimal.substr(e + 1)));
}

class EquationWriter {
 public:
  EquationWriter(const recurrence::Recurrence& file, const recurrence::Update& update)
      : file_(file), update_(update), in_step_(&update == &file.step) {
    for (const int id : update.nodes) {
      if (file.nodes[id].op == Op::sample) samples_.try_emplace(file.nodes[id].index, samples_.size() + 1);
    }
  }

  std::string lines() {
    std::string text;
    for (auto next = update_.assignments.begin(); next != update_.assignments.end(); ++next) {
      const auto& [name, id] = *next;
      const auto later = std::ranges::count(next + 1, update_.assignments.end(), name, &Assignment::first);
      const bool is_result = later == 0 && std::ranges::count(file_.state, name) > 0;
      const std::string label = fmt::format("{}_{{{}}}{}", symbol(name),
                                            !in_step_   ? "0"
                                            : is_result ? "t+1"
                                                        : "t",
                                            later == 0 ? "" : fmt::format("^{{({})}}", ++versions_[name]));
      const std::string value = written(id).text;
      if (value != label) text += fmt::format("{}  {} &= {}", text.empty() ? "" : ", \\\\\n", label, value);
      if (file_.nodes[id].left != no_node) labels_.try_emplace(id, label);
    }
    return text;
  }

 private:
  using Assignment = std::pair<std::string, int>;
  enum class Binding { sum, product, power, atom };
  struct Formula {
    std::string text;
    Binding binding = Binding::atom;
  };

  std::string at_least(Binding binding, int id) {
    const Formula formula = written(id);
    return formula.binding < binding ? "\\left(" + formula.text + "\\right)" : formula.text;
  }

  std::string sample(const Node& node) {
    const std::string number = samples_.size() > 1 ? fmt::format("^{{({})}}", samples_.at(node.index)) : "";
    const std::string batch = node.right == no_node ? "" : "_{\\lceil " + written(node.right).text + " \\rceil}";
    return fmt::format("\\tilde G{}({}, \\xi_{{{}}}{})", batch, written(node.left).text,
                       in_step_ ? "t" : "\\mathrm{start}", number);
  }

  Formula product(const Node& node) {
    const std::string right = at_least(Binding::product, node.right);
    return {at_least(Binding::product, node.left) + (is_digit(right.front()) ? " \\cdot " : " \\, ") + right,
            Binding::product};
  }

  Formula written(int id) {
    if (const auto label = labels_.find(id); label != labels_.end())
      return {label->second, label->second.ends_with(")}") ? Binding::power : Binding::atom};
    const Node& node = file_.nodes[id];
    const auto left = [&] { return written(node.left).text; };
    const auto right = [&] { return written(node.right).text; };
    switch (node.op) {
      case Op::number: {
        const std::string text = number(file_.numbers[node.index]);
        return {text, text.find('\\') == std::string::npos ? Binding::atom : Binding::product};
      }
      case Op::t:
        return {"t"};
      case Op::parameter:
        return {symbol(file_.parameters[node.index].name)};
      case Op::constant:
        return {symbol(recurrence::constant_names[node.index])};
      case Op::anchor:
        return {file_.nodes[file_.start.next.front()].op == Op::anchor ? "z_{0}" : "z_{\\mathrm{init}}"};
      case Op::state:
        return {symbol(file_.state[node.index]) + "_{t}"};
      case Op::add:
      case Op::subtract:
        return {left() + (node.op == Op::add ? " + " : " - ") + at_least(Binding::product, node.right), Binding::sum};
      case Op::negate:
        return {"-" + at_least(Binding::product, node.left), Binding::sum};
      case Op::multiply:
        return product(node);
      case Op::divide:
        return {"\\frac{" + left() + "}{" + right() + "}", Binding::power};
      case Op::power:
        return {at_least(Binding::atom, node.left) + "^{" + right() + "}", Binding::power};
      case Op::sqrt:
        return {"\\sqrt{" + left() + "}", Binding::power};
      case Op::log:
        return {"\\log(" + left() + ")", Binding::power};
      case Op::min:
      case Op::max:
        return {(node.op == Op::min ? "\\min\\{" : "\\max\\{") + left() + ", " + right() + "\\}"};
      case Op::apply:
        return {"G(" + left() + ")"};
      case Op::prox:
        return {"\\operatorname{prox}_{" + at_least(Binding::product, node.right) + " r}\\left(" + left() + "\\right)"};
      case Op::sample:
        return {sample(node)};
      default:
        return {"0"};
    }
  }

  const recurrence::Recurrence& file_;
  const recurrence::Update& update_;
  bool in_step_;
  std::map<int, std::size_t> samples_;
  std::map<int, std::string> labels_;
  std::map<std::string, int> versions_;
};

}  // namespace

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    const bool is_continuation = code >= 0x80 && code < 0xC0;
    if (code < ' ' || code > '~') {
      result += is_continuation ? "" : "?";
    } else {
      result +=
          std::isalnum(code) != 0 || c == ' ' || c == '.' ? std::string(1, c) : fmt::format("\\symbol{{{}}}", code);
    }
  }
  return "\\texttt{" + result + "}";
}

std::string symbol(std::string_view name) {
  for (std::string_view rest = greek_commands; !rest.empty();) {
    if (take_word(rest) == name) return "{\\" + std::string(name) + "}";
  }
  if (name.size() == 1 && name != "_") return std::string(name);
  std::string letters;
  for (const char c : name) letters += c == '_' ? "\\_" : std::string(1, c);
  return "\\mathit{" + letters + "}";
}

std::string number(const Rational& value) {
  const std::string exact = to_exact_string(value);
  if (exact.find('/') == std::string::npos) return with_power_of_ten(exact);
  return fmt::format("{}\\tfrac{{{}}}{{{}}}", value < 0 ? "-" : "", mpz_class(abs(value.get_num())).get_str(),
                     value.get_den().get_str());
}

std::string number(double value, int digits) { return with_power_of_ten(fmt::format("{:.{}g}", value, digits)); }

std::string equations(const recurrence::Recurrence& file, const recurrence::Update& update) {
  return EquationWriter(file, update).lines();
}

}  // namespace halpern::detail::latex
