#include "halpern/recurrence/expression.hpp"

#include <fmt/core.h>

#include "halpern/io/input/text.hpp"

namespace halpern::detail::recurrence {
namespace {

struct Function {
  std::string_view name;
  Op op;
  std::string_view usage;
  Part first_part = Part::parameter;  ///< in which it may stand
};

constexpr std::array<Function, 10> functions{{{"sqrt", Op::sqrt, "sqrt(x)"},
                                              {"log", Op::log, "log(x)"},
                                              {"min", Op::min, "min(x, y)"},
                                              {"max", Op::max, "max(x, y)"},
                                              {"G", Op::apply, "G(x)", Part::start},
                                              {"prox", Op::prox, "prox(x, eta)", Part::start},
                                              {"sample", Op::sample, "sample(x)", Part::start},
                                              {"norm", Op::norm, "norm(x)", Part::claim},
                                              {"dot", Op::dot, "dot(x, y)", Part::claim},
                                              {"E", Op::mean, "E(x)", Part::claim}}};

const Function* function_named(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &Function::name);
  return found == functions.end() ? nullptr : found;
}

template <class Range, class Projection = std::identity>
std::optional<int> position_in(const Range& range, std::string_view name, Projection projection = {}) {
  const auto found = std::ranges::find(range, name, projection);
  return found == range.end() ? std::nullopt : std::optional(static_cast<int>(found - range.begin()));
}

/// Recursive descent. From the loosest: + and −, * and /, a sign, ^ (to the right).
class ExpressionReader {
 public:
  ExpressionReader(Statement& statement, const Scope& scope, const Recurrence& file, Graph& graph)
      : in_(statement), scope_(scope), file_(file), graph_(graph) {}

  int sum() { return chain("+", Op::add, "-", Op::subtract, &ExpressionReader::product); }

  std::vector<int> sample() {
    const Token& name = in_.take();
    if (scope_.part == Part::claim) file_.fail(name.place, "a claim cannot draw a sample; name one of the step's");
    in_.expect("(", "'(', as in sample(x)");
    std::vector<int> points{sum()};
    int batch = no_node;
    while (batch == no_node && in_.accept(",")) {
      if (in_.peek().is("batch") && in_.peek(1).is("=")) {
        in_.take();
        in_.take();
        batch = sum();
      } else {
        points.push_back(sum());
      }
    }
    in_.expect(")", "')'");
    return graph_.sample(points, batch, name.place);
  }

 private:
  int product() { return chain("*", Op::multiply, "/", Op::divide, &ExpressionReader::signed_power); }

  int chain(std::string_view first, Op first_op, std::string_view second, Op second_op,
            int (ExpressionReader::*operand)()) {
    int value = (this->*operand)();
    while (in_.peek().is(first) || in_.peek().is(second)) {
      const Token& sign = in_.take();
      value = graph_.operation(sign.is(first) ? first_op : second_op, value, (this->*operand)(), sign.place);
    }
    return value;
  }

  /// Every recursion passes through here.
  int signed_power() {
    const Place place = in_.peek().place;
    if (depth_++ > most_nesting) file_.fail(place, fmt::format("an expression may nest at most {} deep", most_nesting));
    int value = no_node;
    if (in_.accept("+")) {
      value = signed_power();
    } else if (in_.accept("-")) {
      value = graph_.operation(Op::negate, signed_power(), no_node, place);
    } else {
      value = primary();
      const Place caret = in_.peek().place;
      if (in_.accept("^")) value = graph_.operation(Op::power, value, signed_power(), caret);
    }
    --depth_;
    return value;
  }

  int primary() {
    const Token& token = in_.peek();
    if (token.kind == Token::Kind::number) return number(in_.take());
    if (token.kind == Token::Kind::name) return function_named(token.text) ? call() : variable();
    if (!in_.peek(1).is("√") && in_.accept("√")) return graph_.operation(Op::sqrt, primary(), no_node, token.place);
    if (in_.accept("(")) {
      const int value = sum();
      in_.expect(")", fmt::format("the ')' for the '(' in column {}", token.place.column));
      return value;
    }
    if (!token.is("||") && !token.is("<|")) in_.refuse("a number, a name or '('");
    const bool is_norm = in_.take().is("||");
    return arguments(*function_named(is_norm ? "norm" : "dot"), token.place, is_norm ? "||" : "|>");
  }

  int number(const Token& token) {
    const std::optional<Rational> value =
        token.text.size() <= most_number_digits ? try_parse_rational(token.text) : std::nullopt;
    const auto fits = [](const mpz_class& whole) {
      return mpz_sizeinbase(whole.get_mpz_t(), 10) <= most_number_digits;
    };
    if (!value || !fits(value->get_num()) || !fits(value->get_den())) {
      file_.fail(token.place,
                 fmt::format("{} is not a decimal of at most {} digits", token.shown(), most_number_digits));
    }
    return graph_.number(*value, token.place);
  }

  void require_allowed(const Function& function, Place place) const {
    if (scope_.part >= function.first_part) return;
    file_.fail(place, fmt::format("{} can stand only in {}", function.usage,
                                  function.first_part == Part::claim ? "a claim" : "start, step or a claim"));
  }

  int call() {
    const Token& name = in_.peek();
    const Function& function = *function_named(name.text);
    if (function.op == Op::sample) {
      require_allowed(function, name.place);
      const std::vector<int> values = sample();
      if (values.size() == 1) return values.front();
      file_.fail(name.place, "a sample at several points needs a name for each, as in g, h = sample(x, y)");
    }
    in_.take();
    in_.expect("(", fmt::format("'(', as in {}", function.usage));
    return arguments(function, name.place, ")");
  }

  int arguments(const Function& function, Place place, std::string_view closing) {
    require_allowed(function, place);
    int value = sum();
    if (function.usage.find(',') == std::string_view::npos) {
      value = graph_.operation(function.op, value, no_node, place);
    } else {
      in_.expect(",", fmt::format("',', as in {}", function.usage));
      const bool takes_more = function.op == Op::min || function.op == Op::max;
      do value = graph_.operation(function.op, value, sum(), place);
      while (takes_more && in_.accept(","));
    }
    in_.expect(closing, fmt::format("the end of {}", function.usage));
    return value;
  }

  int variable() {
    const Token& name = in_.take();
    const std::optional<int> in_state = position_in(file_.state, name.text);
    if (in_.accept("'")) {
      if (scope_.part != Part::claim) file_.fail(name.place, "only a claim can say x' for the value after the step");
      if (!in_state) file_.fail(name.place, name.shown() + " is not a state variable, so it has no value after a step");
      return file_.step.next[*in_state];
    }
    const auto assigned = scope_.assigned.find(name.text);
    if (assigned != scope_.assigned.end() && !(in_state && scope_.part == Part::claim)) return assigned->second;
    if (in_state) return graph_.leaf(Op::state, *in_state, name.place);
    if (const auto index = position_in(file_.parameters, name.text, &NamedValue::name)) {
      return graph_.leaf(Op::parameter, *index, name.place);
    }
    if (const auto index = position_in(constant_names, name.text)) return graph_.leaf(Op::constant, *index, name.place);
    const auto from = [&](Part first_part, Op op, std::string_view where) {
      if (scope_.part < first_part) file_.fail(name.place, fmt::format("{} can stand only in {}", name.text, where));
      return graph_.leaf(op, 0, name.place);
    };
    if (name.is("t")) return from(Part::step, Op::t, "step or a claim");
    if (name.is("z0")) return from(Part::start, Op::anchor, "start, step or a claim");
    if (name.is("zstar")) return from(Part::claim, Op::solution, "a claim");
    if (scope_.part == Part::step && scope_.assigned_in_step.contains(name.text)) {
      file_.fail(
          name.place,
          name.shown() + " is used before the step assigns it, so it is a state variable, but start leaves it out");
    }
    file_.fail(name.place, fmt::format("{} is an unknown {}{}", name.shown(), in_.peek().is("(") ? "function" : "name",
                                       is_two_names(name.text) ? "; write * between two factors" : ""));
  }

  /// As in ηG(z).
  [[nodiscard]] bool is_two_names(const std::string& text) const {
    const auto is_known = [&](const std::string& name) {
      return is_reserved(name) || scope_.assigned.contains(name) || position_in(file_.state, name) ||
             position_in(file_.parameters, name, &NamedValue::name);
    };
    constexpr std::size_t longest = 32;
    for (std::size_t cut = 1; cut < std::min(text.size(), longest); ++cut) {
      if (is_known(text.substr(0, cut)) && is_known(text.substr(cut))) return true;
    }
    return false;
  }

  Statement& in_;
  const Scope& scope_;
  const Recurrence& file_;
  Graph& graph_;
  int depth_ = 0;
};

}  // namespace

bool is_reserved(std::string_view name) {
  constexpr std::array<std::string_view, 7> words{"t", "z0", "zstar", "parameter", "start", "step", "claim"};
  return function_named(name) || position_in(constant_names, name) || position_in(words, name);
}

int read_expression(Statement& statement, const Scope& scope, const Recurrence& file, Graph& graph) {
  return ExpressionReader(statement, scope, file, graph).sum();
}

std::vector<int> read_sample(Statement& statement, const Scope& scope, const Recurrence& file, Graph& graph) {
  return ExpressionReader(statement, scope, file, graph).sample();
}

}  // namespace halpern::detail::recurrence
