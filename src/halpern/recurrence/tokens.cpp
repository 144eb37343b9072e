#include "halpern/recurrence/tokens.hpp"

#include <fmt/core.h>

#include "halpern/io/input/text.hpp"
#include "halpern/recurrence/spelling.hpp"

namespace halpern::detail::recurrence {
namespace {

using Speller = std::string (*)(char32_t);

std::string spelled_in_name(char32_t code) { return spelled_letter(code) + spelled_subscript(code); }

class LineScanner {
 public:
  LineScanner(const Recurrence& file, std::string_view line, int number)
      : file_(file), rest_(line.substr(0, line.find('#'))), place_{number, 1} {}

  std::vector<Token> tokens() {
    while (!rest_.empty()) scan();
    return std::move(tokens_);
  }
  /// Just after the last token.
  [[nodiscard]] Place end() const { return end_; }

 private:
  void advance() {
    rest_.remove_prefix(first_character(rest_).length);
    ++place_.column;
  }

  std::string take_while(Speller spelled) {
    std::string text;
    for (; !rest_.empty() && !spelled(first_character(rest_).code).empty(); advance()) {
      text += spelled(first_character(rest_).code);
    }
    return text;
  }

  [[nodiscard]] bool digit_at(std::size_t at) const { return at < rest_.size() && is_digit(rest_[at]); }

  std::string take_ascii(std::size_t length) {
    std::string text(rest_.substr(0, length));
    while (length-- > 0) advance();
    return text;
  }

  std::string take_number() {
    std::string text;
    while (digit_at(0) || rest_.starts_with('.')) text += take_ascii(1);
    if (!rest_.starts_with('e') && !rest_.starts_with('E')) return text;
    const Character after = first_character(rest_.substr(1));
    const std::string sign = spelled_symbol(after.code);
    const bool has_sign = sign == "-" || sign == "+";
    if (!digit_at(has_sign ? 1 + after.length : 1)) return text;
    text += take_ascii(1) + (has_sign ? sign : "");
    if (has_sign) advance();
    while (digit_at(0)) text += take_ascii(1);
    return text;
  }

  void add(Token::Kind kind, std::string text, Place place) {
    tokens_.push_back({kind, std::move(text), place});
    end_ = place_;
  }

  void scan() {
    const Place place = place_;
    const auto [code, length] = first_character(rest_);
    if (length == 0) file_.fail(place, "this is not UTF-8");
    if (!spelled_letter(code).empty()) return add(Token::Kind::name, take_while(spelled_in_name), place);
    if (digit_at(0) || (code == '.' && digit_at(1))) return add(Token::Kind::number, take_number(), place);
    if (!spelled_superscript(code).empty()) {
      add(Token::Kind::symbol, "^", place);
      return add(Token::Kind::number, take_while(spelled_superscript), place);
    }
    for (const std::string_view pair : {"**", "<=", ">=", "||", ":="}) {
      if (!rest_.starts_with(pair)) continue;
      take_ascii(2);
      return add(Token::Kind::symbol, pair == "**" ? "^" : pair == ":=" ? "=" : std::string(pair), place);
    }
    const std::string symbol = spelled_symbol(code);
    if (symbol.empty()) {
      file_.fail(place, fmt::format("the character {} (U+{:04X}) has no meaning in a method file",
                                    quote(rest_.substr(0, length)), static_cast<unsigned>(code)));
    }
    advance();
    if (symbol != " ") add(Token::Kind::symbol, symbol, place);
  }

  const Recurrence& file_;
  std::string_view rest_;
  Place place_;
  Place end_;
  std::vector<Token> tokens_;
};

/// An indented line continues the statement before it, and so does any inside a parenthesis, unless it begins as a
/// statement does.
bool continues(const std::vector<Token>& before, const std::vector<Token>& line) {
  const Token& first = line.front();
  if (before.front().is("start") || before.front().is("step")) return false;
  if (first.is("parameter") || first.is("start") || first.is("step") || first.is("claim")) return false;
  const bool is_open = std::ranges::count(before, "(", &Token::text) > std::ranges::count(before, ")", &Token::text);
  if (!is_open && first.place.column == 1) return false;
  const auto equals = std::ranges::find(line, "=", &Token::text);
  if (equals == line.end() || equals == line.begin()) return true;
  const bool after_names = std::all_of(line.begin(), equals, [](const Token& token) {
    return token.kind == Token::Kind::name || token.is(",") || token.is("'");
  });
  if (std::prev(equals)->is("batch")) return is_open || !after_names;
  return !after_names && before.front().is("claim");
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain;
  while (!name.empty()) {
    const auto [code, length] = first_character(name);
    const std::string_view character = name.substr(0, std::max<std::size_t>(length, 1));
    const std::string spelled = spelled_in_name(code);
    plain += spelled.empty() ? character : spelled;
    name.remove_prefix(character.size());
  }
  return plain;
}

std::string Token::shown() const {
  if (kind == Kind::end) return "the end of the line";
  return is("<|") ? "'⟨'" : is("|>") ? "'⟩'" : quote(text);
}

const Token& Statement::take() {
  const Token& token = peek();
  ++next_;
  return token;
}

bool Statement::accept(std::string_view text) {
  if (!peek().is(text)) return false;
  ++next_;
  return true;
}

void Statement::expect(std::string_view text, std::string_view wanted) {
  if (!accept(text)) refuse(wanted);
}

const Token& Statement::expect_name(std::string_view wanted) {
  if (peek().kind != Token::Kind::name) refuse(wanted);
  return take();
}

void Statement::expect_end() const {
  if (peek().kind != Token::Kind::end) refuse("the end of the line");
}

void Statement::refuse(std::string_view wanted) const {
  const Token& found = peek();
  const auto is_value = [](const Token& token) {
    return token.kind == Token::Kind::name || token.kind == Token::Kind::number;
  };
  const bool after_factor = next_ > 1 && (is_value(tokens_[next_ - 1]) || tokens_[next_ - 1].is(")"));
  const bool lacks_product = after_factor && (is_value(found) || found.is("(")) && !wanted.starts_with("'='") &&
                             tokens_[next_ - 1].place.line == found.place.line;
  file_->fail(found.place, fmt::format("expected {}, but found {}{}", wanted, found.shown(),
                                       lacks_product ? "; write * between two factors" : ""));
}

std::vector<Statement> statements_of(const Recurrence& file) {
  std::vector<std::vector<Token>> groups;
  Lines lines(file.text);
  while (const std::optional<std::string_view> line = lines.next()) {
    LineScanner scanner(file, *line, static_cast<int>(lines.number()));
    const std::vector<Token> tokens = scanner.tokens();
    if (tokens.empty()) continue;
    if (!groups.empty() && continues(groups.back(), tokens)) {
      groups.back().pop_back();
    } else {
      groups.emplace_back();
    }
    groups.back().insert(groups.back().end(), tokens.begin(), tokens.end());
    groups.back().push_back({Token::Kind::end, "", scanner.end()});
  }
  std::vector<Statement> statements;
  statements.reserve(groups.size());
  for (std::vector<Token>& group : groups) statements.emplace_back(file, std::move(group));
  return statements;
}

}  // namespace halpern::detail::recurrence
