#include "certify/rates/statement/timed_method.hpp"

#include <fmt/core.h>

#include <numeric>

namespace halpern::detail::rates {
namespace {

using recurrence::no_node, recurrence::Node, recurrence::Op, recurrence::Recurrence;

constexpr int most_root_degree = 10;
constexpr int most_exponent = 12;
constexpr std::size_t most_terms = 64;

/// By node, the scalars that do not vary and are rational.
std::vector<std::optional<Rational>> rational_constants(const Recurrence& file,
                                                        const std::map<std::string, Rational>& parameters,
                                                        const Setting& known) {
  std::vector<horizon::Quantity> values;
  std::vector<std::optional<Rational>> constants;
  horizon::Quantities compute;
  for (const Node& node : file.nodes) {
    horizon::Quantity value;
    if (node.varies || (node.op == Op::parameter && !parameters.contains(file.parameters[node.index].name))) {
      value.beyond = std::numeric_limits<double>::quiet_NaN();
    } else if (node.op == Op::number) {
      value = file.numbers[node.index];
    } else if (node.op == Op::constant) {
      value = known.constant(node.index);
    } else if (node.op == Op::parameter) {
      value = parameters.at(file.parameters[node.index].name);
    } else {
      value = compute(node.op, values[node.left], values[node.right == no_node ? node.left : node.right]);
    }
    constants.push_back(value.beyond ? std::nullopt : value.formula.constant());
    values.push_back(std::move(value));
  }
  return constants;
}

class ScalarWriter {
 public:
  explicit ScalarWriter(TimedMethod& method)
      : method_(method),
        file_(*method.file),
        clock_(method.clock),
        constants_(rational_constants(file_, method.parameters, method.setting)) {}

  void write() {
    choose_clock();
    method_.scalars.resize(file_.nodes.size());
    for (const recurrence::Update* update : {&file_.start, &file_.step}) {
      for (const int id : update->nodes) {
        const Node& node = file_.nodes[id];
        if (!node.is_vector && node.varies) method_.scalars[id] = moderate(varying(node), node);
        if (!node.is_vector) continue;
        if (node.op == Op::multiply) operand(node.left);
        if (node.op == Op::divide) single_term(node.right);
        if (node.op == Op::prox) positive_term(node.right, "a prox step");
        if (node.op == Op::sample && node.right != no_node) operand(node.right);
      }
    }
  }

 private:
  [[noreturn]] void refuse(const Node& node, std::string_view what) const {
    throw Unprovable(file_.at(node.place, fmt::format("a proof for every t cannot express {}", what)));
  }

  [[nodiscard]] std::optional<Rational> exponent_of(const Node& node) const {
    return node.op == Op::sqrt ? Rational(1, 2) : constants_[node.right];
  }

  /// slope · t + intercept, or one over that.
  struct Line {
    Rational slope, intercept;
    bool inverted = false;
  };

  [[nodiscard]] std::optional<Line> line_of(const Node& node, const std::vector<std::optional<Line>>& lines) const {
    if (node.op == Op::t) return Line{1, 0};
    if (node.left == no_node || node.right == no_node || !lines[node.left] || !lines[node.right]) return std::nullopt;
    const Line& x = *lines[node.left];
    const Line& y = *lines[node.right];
    if (x.inverted || y.inverted) return std::nullopt;
    if (node.op == Op::add) return Line{x.slope + y.slope, x.intercept + y.intercept};
    if (node.op == Op::subtract) return Line{x.slope - y.slope, x.intercept - y.intercept};
    if (node.op == Op::multiply && x.slope * y.slope == 0)
      return Line{x.slope * y.intercept + y.slope * x.intercept, x.intercept * y.intercept};
    if (node.op != Op::divide || x.slope * y.slope != 0) return std::nullopt;
    const auto& [line, constant] = y.slope == 0 ? std::tie(x, y.intercept) : std::tie(y, x.intercept);
    if (constant == 0) return std::nullopt;
    return Line{line.slope / constant, line.intercept / constant, y.slope != 0};
  }

  /// s is the first root of a line in t. Without one, it is the inverse of the first line that divides.
  void choose_clock() {
    std::vector<std::optional<Line>> lines(file_.nodes.size());
    for (std::size_t id = 0; id < lines.size(); ++id) {
      if (constants_[id]) lines[id] = Line{0, *constants_[id]};
    }
    std::optional<Line> rooted, dividing;
    const auto offer = [&](std::optional<Line>& first, int id) {
      if (!first && lines[id] && lines[id]->slope > 0 && lines[id]->intercept > 0) first = lines[id];
    };
    long degree = 1;
    for (const int id : file_.step.nodes) {
      const Node& node = file_.nodes[id];
      if (node.op == Op::divide) offer(dividing, node.right);
      if (node.is_vector || !node.varies) continue;
      lines[id] = line_of(node, lines);
      const auto exponent = node.op == Op::power || node.op == Op::sqrt ? exponent_of(node) : std::nullopt;
      if (!exponent) continue;
      if (exponent->get_den() > most_root_degree || std::lcm(degree, exponent->get_den().get_si()) > most_root_degree)
        refuse(node, fmt::format("exponents whose common denominator is above {}", most_root_degree));
      degree = std::lcm(degree, exponent->get_den().get_si());
      if (exponent->get_den() > 1 && lines[node.left] && lines[node.left]->intercept == 0)
        refuse(node, "the root of what is 0 at t = 0. Shift it, as in sqrt(t + 1)");
      offer(exponent->get_den() > 1 ? rooted : dividing, node.left);
    }
    const Line line = rooted.value_or(dividing.value_or(Line{1, 1}));
    clock_ = {line.intercept / line.slope, rooted ? line.slope : 1, static_cast<int>(degree)};
    for (const Rational& value : {clock_.shift, clock_.speed}) {
      if (value < 1e-12 || value > 1e12) throw Unprovable("t is shifted or scaled by a number beyond 10^-12 to 10^12");
    }
  }

  const Laurent& operand(int id) {
    if (file_.nodes[id].varies) return method_.scalars[id];
    if (!constants_[id]) refuse(file_.nodes[id], "an irrational number. Make it a parameter, which is then rounded");
    return method_.scalars[id] = *constants_[id];
  }

  /// Rewrites a sum as one term, with the help of a new base.
  Laurent::Term single_term(int id) {
    const Node& node = file_.nodes[id];
    if (operand(id).terms().size() == 1) return operand(id).terms().front();
    Powers clearing{};
    clock_.extend_clearing(clearing, operand(id));
    const Laurent whole = clock_.cleared(operand(id), clearing);
    if (whole.empty()) refuse(node, "this 0");
    const Laurent first(whole.terms().front().powers, whole.terms().front().factor);
    const Laurent base = whole * raised(first, -1);
    if (base.has_roots()) refuse(node, "a sum of different roots as a divisor, a prox step, or under a root");
    Powers root{};
    if (base.terms().size() > 1) {
      const auto is_it = [&](const Laurent& known) { return (known - base).empty(); };
      const auto place = std::ranges::find_if(clock_.bases, is_it) - clock_.bases.begin();
      if (place == most_roots) refuse(node, fmt::format("more than {} different divisors and roots", most_roots - 1));
      if (place == std::ssize(clock_.bases)) clock_.bases.push_back(base);
      root[place + 1] = clock_.degree;
    }
    method_.scalars[id] = first * Laurent(root, 1) * raised(Laurent(clearing, 1), -1);
    return method_.scalars[id].terms().front();
  }

  Laurent::Term positive_term(int id, std::string_view what) {
    Laurent::Term term = single_term(id);
    if (term.factor < 0) refuse(file_.nodes[id], fmt::format("{} that ends up negative", what));
    return term;
  }

  Laurent power(const Node& node) {
    const std::optional<Rational> exponent = exponent_of(node);
    if (!exponent) refuse(node, "an exponent that depends on t or is irrational");
    if (abs(*exponent) > most_exponent) refuse(node, fmt::format("an exponent beyond {}", most_exponent));
    const auto numerator = static_cast<int>(exponent->get_num().get_si());
    const auto denominator = static_cast<int>(exponent->get_den().get_si());
    if (denominator == 1) {
      if (numerator < 0 || operand(node.left).terms().size() > 4) single_term(node.left);
      return raised(operand(node.left), numerator);
    }
    auto [powers, factor] = positive_term(node.left, "the root of a number");
    for (int& each : powers) {
      if (each % denominator != 0) refuse(node, "a root of a root");
      each /= denominator;
    }
    const std::optional<Rational> root = horizon::exact_root(factor, denominator);
    if (!root)
      refuse(node, "the irrational factor in this root. Take it outside as a parameter, which is then rounded");
    return raised(Laurent(powers, *root), numerator);
  }

  Laurent varying(const Node& node) {
    switch (node.op) {
      case Op::t:
        return clock_.t();
      case Op::add:
        return operand(node.left) + operand(node.right);
      case Op::subtract:
        return operand(node.left) - operand(node.right);
      case Op::negate:
        return -operand(node.left);
      case Op::multiply:
        return operand(node.left) * operand(node.right);
      case Op::divide:
        single_term(node.right);
        return operand(node.left) * raised(operand(node.right), -1);
      case Op::power:
      case Op::sqrt:
        return power(node);
      default:
        refuse(node, node.op == Op::log ? "a logarithm that depends on t" : "a min or a max that depends on t");
    }
  }

  [[nodiscard]] Laurent moderate(Laurent value, const Node& node) const {
    constexpr std::size_t most_limbs = 256;
    const auto is_large = [&](const Laurent::Term& term) {
      return mpz_size(term.factor.get_num_mpz_t()) + mpz_size(term.factor.get_den_mpz_t()) > most_limbs ||
             std::ranges::any_of(term.powers, [&](int power) { return abs(power) > most_exponent * clock_.degree; });
    };
    if (value.terms().size() > most_terms || std::ranges::any_of(value.terms(), is_large))
      refuse(node, "so long a formula");
    return value;
  }

  TimedMethod& method_;
  const Recurrence& file_;
  Clock& clock_;
  std::vector<std::optional<Rational>> constants_;
};

}  // namespace

TimedMethod::TimedMethod(const Recurrence& of, std::map<std::string, Rational> values, Setting problems)
    : file(&of), parameters(std::move(values)), setting(std::move(problems)), clock(1, 1, 1) {
  ScalarWriter(*this).write();
}

std::optional<Rational> exact_value(const Recurrence& file, int node, const std::map<std::string, Rational>& parameters,
                                    const Setting& setting) {
  return rational_constants(file, parameters, setting)[node];
}

}  // namespace halpern::detail::rates
