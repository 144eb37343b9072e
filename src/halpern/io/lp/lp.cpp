#include "halpern/io/lp/lp.hpp"

#include <fmt/core.h>

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/lp/joined_names.hpp"
#include "halpern/io/lp/scanner.hpp"
#include "halpern/io/mps/model.hpp"

namespace halpern::detail {
namespace {

bool is_sense(std::optional<LpSection> section) {
  return section == LpSection::minimize || section == LpSection::maximize;
}

bool names_infinity(std::string_view name) { return lower_case(name) == "inf" || lower_case(name) == "infinity"; }

LpRelation reversed(LpRelation relation) {
  if (relation == LpRelation::equal) return relation;
  return relation == LpRelation::at_most ? LpRelation::at_least : LpRelation::at_most;
}

/// The text between \* and *\, if that is the whole line.
std::optional<std::string_view> starred_comment(std::string_view line) {
  line = trim(line);
  if (line.size() < 4 || !line.starts_with("\\*") || !line.ends_with("*\\")) return std::nullopt;
  return trim(line.substr(2, line.size() - 4));
}

/// PuLP opens with a name of one word, the sense, and a label that is not indented.
bool written_by_pulp(std::string_view text) {
  Lines lines(text);
  const std::optional<std::string_view> name = starred_comment(lines.next().value_or(""));
  const std::string_view sense = trim(lines.next().value_or(""));
  const std::string_view objective = lines.next().value_or("");
  return name && name->find(' ') == std::string_view::npos && (sense == "Minimize" || sense == "Maximize") &&
         objective.substr(0, objective.find(' ')).ends_with(':');
}

/// One reading of the file, in one spelling.
class LpReading {
 public:
  LpReading(const Input& input, LpSpelling spelling, NumberSink& sink)
      : at_(input.contents(), spelling), spelling_(spelling), model_(sink), joined_(input.contents()) {
    sink.truncate(0);
    try {
      read_objective();
      while (read_section()) continue;
      finished_ = true;
      outline = model_.finish();
    } catch (const MpsFault& caught) {
      fault_ = caught.cause;
    }
  }

  [[nodiscard]] bool got_further_than(const LpReading& other) const { return at_.line() > other.at_.line(); }

  /// Fails, or passes the notes on.
  MpsOutline take_outline(const Input& input, bool maximize) {
    const std::optional<JoinedNames::Finding> joined = finished_ ? joined_.judge() : std::nullopt;
    if (joined && joined->is_fault) input.fail(joined->line, joined->message);
    if (!outline) input.fail(finished_ ? 0 : at_.last_line(), fault_);
    if (joined) input.note(joined->line, joined->message);
    for (const std::string& note : model_.notes()) input.note(0, note);
    outline->maximize = outline->maximize || maximize;
    return std::move(*outline);
  }

  std::optional<MpsOutline> outline;

 private:
  /// A number, and how the expression or column beside it compares with it.
  struct Limit {
    LpRelation relation;
    std::string number;
  };

  [[noreturn]] void expected(std::string_view what) {
    if (at_.at_end()) throw MpsFault{"ends without End, so it may have been cut short"};
    const std::string found = quote(at_.word());
    if (at_.starts_line()) throw MpsFault{fmt::format("needs {} next, but line {} has {}", what, at_.line(), found)};
    throw MpsFault{fmt::format("has {} where it needs {}", found, what)};
  }

  /// A row or column may be called `gen` or `end`, so a keyword heads a section only where it cannot be such a name.
  [[nodiscard]] bool at_heading() const {
    LpScanner after = at_;
    const std::optional<LpSection> section = after.take_heading();
    if (!section || is_sense(section)) return false;
    if (after.at_end()) return true;
    const bool known = model_.knows(at_.word());
    if (after.starts_line()) return !known || !at_.indented();
    if (after.rest().starts_with(':')) {  // "Subject To:", but not the label "st:"
      return section == LpSection::rows && at_.word().find(':') == std::string_view::npos &&
             after.rest().data() > at_.rest().data() + at_.word().size() + 1;
    }
    if (known || after.take_relation() || lower_case(after.word()) == "free") return false;
    return section == LpSection::rows ? !has_rows_ || at_.word().size() > 3 : after.take_sign() == 0;
  }

  [[nodiscard]] bool section_goes_on() const { return !at_.at_end() && !at_heading(); }

  [[noreturn]] void refuse_section(std::string_view advice) {
    const std::string_view line = at_.rest().substr(0, at_.rest().find_first_of("\n\\"));
    const bool is_objective =
        is_sense(LpScanner(at_).take_heading()) || lower_case(at_.word()).starts_with("multi-obj");
    at_.take_name();  // so that the fault is on its line
    if (is_objective) throw MpsFault{quote(trim(line)) + " begins several objectives, but only one is supported"};
    throw MpsFault{fmt::format("the section {} is not supported{}", quote(trim(line)), advice)};
  }

  /// Whether the line can be no row and no bound, since nothing joins its first word to more.
  [[nodiscard]] bool at_loose_word() const {
    LpScanner after = at_;
    if (!at_.starts_line() || LpScanner(at_).take_label() || after.take_name().empty()) return false;
    if (at_.word().find('-') != std::string_view::npos && at_.at_foreign_keyword()) return true;
    return after.take_sign() == 0 && !after.take_relation() && !after.take('*') && !after.take('^') &&
           lower_case(after.word()) != "free";
  }

  /// Any word could be a column in a list of integers, so there the layout must tell. `heading` is that list's indent.
  [[nodiscard]] bool heads_section_in_list(Index heading, bool list_is_indented) const {
    const std::string_view word = at_.word();
    const bool is_keyword = at_.at_foreign_keyword() || is_sense(LpScanner(at_).take_heading());
    const bool outdented = at_.indent() <= heading;
    if (model_.knows(word)) return is_keyword && outdented && list_is_indented;
    if (is_keyword || !outdented) return is_keyword;
    const LpScanner below(at_.rest().substr(at_.rest().find('\n')), spelling_);
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const bool capitalised = word.size() > 3 && word[0] <= 'Z' && std::ranges::all_of(word, is_letter);
    return list_is_indented || below.indent() > heading || (capitalised && spelling_ == LpSpelling::usual);
  }

  void read_integers(Index heading_indent, bool binary) {
    for (bool indented = false; section_goes_on();) {
      if (at_.starts_line()) {
        if (heads_section_in_list(heading_indent, indented))
          refuse_section("; if it is a column, name it in the objective or under Bounds");
        indented = at_.indent() > heading_indent;
      }
      const bool may_be_heading = at_.starts_line() && !indented;
      const std::string_view name = lone_name();
      if (may_be_heading && !model_.knows(name) && !std::exchange(has_unused_integer_, true)) {
        model_.note(quote(name) + " is in no sum and has no bound; it was read as an integer column, not as a heading");
      }
      model_.mark_integer(column(name), binary);
    }
  }

  /// False after the last.
  bool read_section() {
    if (!at_heading()) {
      if (at_loose_word()) refuse_section("; if it is a column, a sign must come before it");
      if (const auto label = at_.starts_line() ? at_.take_label() : std::nullopt) {
        throw MpsFault{quote(*label) + " labels a second objective, which is not supported, or Subject To is missing"};
      }
      expected("a sign, or a heading such as Subject To");
    }
    const std::string_view keyword = at_.word();
    const Index indent = at_.indent();
    const LpSection section = *at_.take_heading();
    if (section == LpSection::end) {
      if (!at_.at_end()) throw MpsFault{quote(at_.word()) + " follows End"};
      return false;
    }
    at_.take(':');
    if (section == LpSection::rows && std::exchange(has_rows_, true) && !at_.starts_line()) at_.take_number();
    if (section == LpSection::general || section == LpSection::binary)
      read_integers(indent, section == LpSection::binary);
    while (section_goes_on()) {
      if (section == LpSection::unsupported) {
        throw MpsFault{"the section " + quote(keyword) + " is not supported: the constraints must be linear"};
      }
      if (at_loose_word() && !model_.knows(at_.word())) refuse_section("");
      section == LpSection::rows ? read_row() : read_bound();
    }
    return true;
  }

  void read_objective() {
    const std::optional<LpSection> sense = at_.take_heading();
    if (at_.take(':') && at_.rest().find(";\n") != std::string_view::npos) {
      throw MpsFault{"is in the LP format of lp_solve, not that of CPLEX; convert it with lp_solve -wfmps"};
    }
    if (!is_sense(sense)) throw MpsFault{"does not begin with Minimize or Maximize, so it is not a CPLEX LP file"};
    model_.set_sense(sense == LpSection::maximize ? "max" : "min");
    if (at_.at_foreign_keyword() && lower_case(at_.word()).starts_with("multi-obj")) refuse_section("");
    const std::string_view text = at_.rest();
    if (!at_heading()) at_.take_label();
    Expression objective = expression(true);
    add_glpk_constant(text.substr(0, text.size() - at_.rest().size()), objective);
    model_.set_objective(std::move(objective));
  }

  void add_glpk_constant(std::string_view text, Expression& objective) {
    constexpr std::string_view opening = "constant term = ";
    Lines lines(text);
    while (const std::optional<std::string_view> line = lines.next()) {
      const std::string_view comment = starred_comment(*line).value_or("");
      if (!comment.starts_with(opening) || !is_number(comment.substr(opening.size()))) continue;
      objective.constant += model_.exact_number(comment.substr(opening.size()));
      model_.note("the objective's constant is taken from the comment in which GLPK writes it");
    }
  }

  Index column(std::string_view name) {
    if (spelling_ == LpSpelling::pulp && is_digit(name.front()) && !std::exchange(has_numeric_name_, true)) {
      model_.note("the file is laid out as PuLP writes, so " + quote(name) + " is a name and holds no coefficient");
    }
    const Index index = model_.declare_column(name);
    if (spelling_ == LpSpelling::usual) joined_.see_column(name, index, at_.last_line());
    return index;
  }

  std::string_view column_name() {
    const std::string_view name = at_.take_name();
    if (name.empty()) expected("a column's name");
    // A name may begin with a comma, but not straight after a digit.
    if (name.front() == ',' && is_digit(*(name.data() - 1))) {
      throw MpsFault{"has " + quote(name) + " in a number; the decimal mark must be a point"};
    }
    return name;
  }

  Index column() { return column(column_name()); }

  /// Outside a sum, where nothing can be subtracted from it.
  std::string_view lone_name() {
    const std::string_view name = column_name();
    if (const std::string_view word = joined_.word_at(name); !word.empty()) throw MpsFault{JoinedNames::fault_of(word)};
    return name;
  }

  [[nodiscard]] bool take_two() {
    const std::string_view number = at_.take_number();
    return !number.empty() && model_.exact_number(number) == 2;
  }

  [[nodiscard]] bool at_name() const {
    LpScanner ahead = at_;
    return !at_heading() && !ahead.take_name().empty();
  }

  /// Terms, for as long as signs join them.
  Expression expression(bool is_objective) {
    Expression sum;
    for (bool first = true; section_goes_on(); first = false) {
      const std::string_view signs = at_.rest();
      const int written = at_.take_sign();
      if (written == 0 && !first) break;
      if (!first) joined_.see_signs(signs.substr(0, signs.size() - at_.rest().size()));
      const int sign = written < 0 ? -1 : 1;
      if (at_.take('[')) {
        if (!is_objective) throw MpsFault{"a row is quadratic, but only the objective may be"};
        add_products(sign, sum);
      } else if (written != 0 || !LpScanner(at_).take_relation()) {
        add_term(sign, sum);
      } else {
        break;
      }
    }
    return sum;
  }

  void add_term(int sign, Expression& sum) {
    const std::string_view number = at_.take_number();
    if (number.empty()) {
      if (spelling_ == LpSpelling::highs) expected("a coefficient");
      sum.linear.emplace_back(column(), sign);
    } else if (at_.take('*') || at_name()) {
      Rational coefficient = sign * model_.exact_number(number);
      sum.linear.emplace_back(column(), std::move(coefficient));
    } else if (spelling_ == LpSpelling::pulp) {  // which writes no constants
      sum.linear.emplace_back(column(number), sign);
    } else {
      sum.constant += sign * model_.exact_number(number);
    }
    if (at_.take('^') || at_.take('*')) throw MpsFault{"a product of columns must stand within [ and ] / 2"};
  }

  /// What follows an opening bracket: a x ^ 2 + b x * y ] / 2.
  void add_products(int sign, Expression& sum) {
    const std::size_t first = sum.products.size();
    while (!at_.take(']')) {
      const int written = at_.take_sign();
      if (written == 0 && sum.products.size() > first) expected("a sign or ]");
      const std::string_view number = at_.take_number();
      if (!number.empty()) at_.take('*');
      const Rational size = number.empty() ? Rational(1) : model_.exact_number(number);
      const Index left = column();
      const bool squared = at_.take('^');
      if (squared && !take_two()) throw MpsFault{"has a power other than 2"};
      if (!squared && !at_.take('*')) expected("^ 2, or * and a column's name");
      sum.products.push_back({left, squared ? left : column(), (written < 0 ? -sign : sign) * size});
    }
    if (!at_.take('/')) return model_.note("no / 2 follows the objective's brackets, so their terms are not halved");
    if (!take_two()) throw MpsFault{"the objective's brackets must be followed by / 2"};
    for (std::size_t k = first; k < sum.products.size(); ++k) sum.products[k].coefficient /= 2;
  }

  /// A signed number or infinity; empty if there is none.
  static std::string take_level(LpScanner& at) {
    LpScanner ahead = at;
    const std::string sign = ahead.take_sign() < 0 ? "-" : "";
    std::string_view size = ahead.take_number();
    if (size.empty() && names_infinity(ahead.take_name())) size = "inf";
    if (size.empty()) return {};
    at = ahead;
    return sign + std::string(size);
  }

  /// The "2 <=" of "2 <= x".
  std::optional<Limit> take_leading_limit() {
    LpScanner ahead = at_;
    const std::string number = take_level(ahead);
    const std::optional<LpRelation> relation = number.empty() ? std::nullopt : ahead.take_relation();
    if (!relation) return std::nullopt;
    // In "inf <= 5" or PuLP's "2 <= 5" the first word is a name, unless the second is.
    LpScanner beyond = ahead;
    const bool second_is_known = model_.knows(ahead.word());
    if (!take_level(beyond).empty() && (beyond.starts_line() || beyond.at_end())) {
      if (!second_is_known) return std::nullopt;
      if (model_.knows(at_.word())) {
        const std::string both = quote(at_.word()) + " and " + quote(ahead.word());
        at_ = ahead;
        throw MpsFault{both + " are both columns, so either could be the bound; write both sides, as in 0 <= x <= 1"};
      }
    }
    at_ = ahead;
    return Limit{reversed(*relation), number};
  }

  std::optional<Limit> take_trailing_limit() {
    const std::optional<LpRelation> relation = at_.take_relation();
    if (!relation) return std::nullopt;
    std::string number = take_level(at_);
    if (number.empty()) expected("a number");
    return Limit{*relation, std::move(number)};
  }

  static void require_two_sides(const std::optional<Limit>& first, const std::optional<Limit>& second) {
    if (!first || !second || (first->relation != LpRelation::equal && first->relation == reversed(second->relation))) {
      return;
    }
    throw MpsFault{"has two relations that do not make a range, as those of 1 <= x <= 2 do"};
  }

  void read_row() {
    const std::string_view label = at_.take_label().value_or("");
    const std::optional<Limit> leading = spelling_ == LpSpelling::usual ? take_leading_limit() : std::nullopt;
    Expression sum = expression(false);
    const std::optional<Limit> trailing = take_trailing_limit();
    if (!leading && !trailing) expected("a sign, <=, >= or =");
    require_two_sides(leading, trailing);
    if (at_.rest().starts_with("->") || at_.rest().starts_with("<->")) {
      throw MpsFault{"has an indicator constraint, which is not convex"};
    }
    if (!at_.starts_line() && !LpScanner(at_).take_label()) {
      throw MpsFault{quote(at_.word()) + " follows the right side, which must be one number"};
    }
    std::string_view lower = "-inf";
    std::string_view upper = "inf";
    for (const std::optional<Limit>* limit : {&leading, &trailing}) {
      if (*limit && (*limit)->relation != LpRelation::at_most) lower = (*limit)->number;
      if (*limit && (*limit)->relation != LpRelation::at_least) upper = (*limit)->number;
    }
    model_.add_constraint(label, sum, lower, upper);
  }

  void read_bound() {
    const std::optional<Limit> leading = take_leading_limit();
    const std::string_view name = lone_name();
    const auto bound = [&](std::string_view type, std::string_view number) {
      model_.add(MpsSection::bounds, {type, {}, {{{name, number}}}});
      column(name);
    };
    if (!leading && !at_.starts_line() && lower_case(at_.word()) == "free") {
      at_.take_name();
      return bound("fr", {});
    }
    const std::optional<Limit> trailing = take_trailing_limit();
    if (!leading && !trailing) expected("<=, >=, = or free");
    require_two_sides(leading, trailing);
    for (const std::optional<Limit>* limit : {&leading, &trailing}) {
      if (*limit && (*limit)->relation != LpRelation::at_most) bound("lo", (*limit)->number);
      if (*limit && (*limit)->relation != LpRelation::at_least) bound("up", (*limit)->number);
    }
  }

  LpScanner at_;
  LpSpelling spelling_;
  MpsModel model_;
  JoinedNames joined_;
  bool has_rows_ = false;
  bool has_numeric_name_ = false;
  bool has_unused_integer_ = false;
  bool finished_ = false;
  std::string fault_;
};

}  // namespace

bool looks_like_lp(const Input& input) {
  LpScanner start(input.contents(), LpSpelling::usual);
  if (!is_sense(start.take_heading())) return false;
  // A table's first column may be called min.
  Lines lines(start.rest());
  while (const std::optional<std::string_view> line = lines.next()) {
    LpScanner words(*line, LpSpelling::usual);
    const std::optional<LpSection> section = words.take_heading();
    if (section && !is_sense(section) && (words.at_end() || line->find('=') != std::string_view::npos)) return true;
  }
  return false;
}

/// A file that a tool wrote may since have been edited in the usual spelling.
MpsOutline read_lp(const Input& input, const ReadOptions& options, NumberSink& sink) {
  allow_flags(input, options, "an LP file", {"--maximize"});
  std::optional<LpReading> tool;
  if (written_by_pulp(input.contents())) tool.emplace(input, LpSpelling::pulp, sink);
  if (input.contents().starts_with("\\ File written by HiGHS")) tool.emplace(input, LpSpelling::highs, sink);
  if (tool && tool->outline) return tool->take_outline(input, options.maximize);
  LpReading usual(input, LpSpelling::usual, sink);
  const bool tool_is_nearer = tool && !usual.outline && tool->got_further_than(usual);
  return (tool_is_nearer ? *tool : usual).take_outline(input, options.maximize);
}

}  // namespace halpern::detail
