#include <fmt/core.h>

#include <utility>

#include "halpern/io/formats/format.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/table/cell.hpp"

namespace halpern::detail {
namespace {

enum class Symmetry { general, symmetric, skew };

struct MarketEntry {
  Position position;
  std::string_view text;
  Index line;
  bool mirrored;

  [[nodiscard]] auto place() const { return std::pair(position.row, position.column); }
};

class MarketReader {
 public:
  MarketReader(const Input& input, NumberSink& sink) : input_(input), sink_(sink), lines_(input.contents()) {}

  MatrixShape run() {
    read_banner();
    const Index count = read_size();
    Position next{symmetry_ == Symmetry::skew ? 1 : 0, 0};
    for (Index k = 0; k < count; ++k) {
      if (!shape_.sparse && !trim(rest_).empty()) {
        read_value(next);  // some writers put several values of an array on a line
      } else if (next_line()) {
        read_value(shape_.sparse ? read_position() : next);
      } else {
        fail(fmt::format("the file ends after {} of the {} entries that it declares", k, count));
      }
      if (shape_.sparse) end_line();
      if (++next.row == shape_.rows) {
        ++next.column;
        next.row = symmetry_ == Symmetry::general ? 0 : next.column + (symmetry_ == Symmetry::skew ? 1 : 0);
      }
    }
    if (!trim(rest_).empty() || next_line()) fail(fmt::format("has more than the {} entries declared", count));
    if (!shape_.sparse && symmetry_ == Symmetry::skew) {
      for (Index i = 0; i < shape_.rows; ++i) entries_.push_back({{i, i}, "0", 0, false});
    }
    push_entries();
    return std::move(shape_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { input_.fail(lines_.number(), cause); }

  bool next_line() {
    while (const std::optional<std::string_view> line = lines_.next()) {
      rest_ = trim(*line);
      if (!rest_.empty() && !rest_.starts_with('%')) return true;
    }
    return false;
  }

  void end_line() {
    if (!trim(rest_).empty() && !trim(rest_).starts_with('%')) fail("did not expect " + quote(trim(rest_)));
    rest_ = {};
  }

  std::string banner_word(std::string_view what, std::initializer_list<std::string_view> known) {
    std::string word = lower_case(take_word(rest_));
    if (std::ranges::count(known, word) > 0) return word;
    std::string choices;
    for (const std::string_view choice : known) choices.append(choices.empty() ? "" : ", ").append(choice);
    fail(fmt::format("the banner's {} is {}, but must be one of: {}", what, quote(word), choices));
  }

  void read_banner() {
    while (rest_.empty()) rest_ = trim(lines_.next().value_or("end"));
    if (!lower_case(take_word(rest_)).ends_with("%matrixmarket")) {
      fail("expected a banner such as '%%MatrixMarket matrix coordinate real general'");
    }
    banner_word("object", {"matrix"});
    shape_.sparse = banner_word("format", {"coordinate", "array"}) == "coordinate";
    pattern_ = banner_word("field", {"real", "double", "integer", "unsigned-integer", "pattern"}) == "pattern";
    const std::string symmetry = banner_word("symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"});
    if (symmetry != "general") symmetry_ = symmetry == "skew-symmetric" ? Symmetry::skew : Symmetry::symmetric;
    if (pattern_ && !shape_.sparse) fail("an array cannot be a pattern");
  }

  Index read_count(std::string_view what) {
    const std::string_view word = take_word(rest_);
    const std::optional<Index> count = parse_count(word);
    if (!count) fail(fmt::format("{} is {}, but must be a whole number", what, quote(word)));
    return *count;
  }

  /// Returns how many entries are listed.
  Index read_size() {
    if (!next_line()) fail("the line with the sizes is missing");
    const Index rows = shape_.rows = read_count("the number of rows");
    shape_.columns = read_count("the number of columns");
    const auto listed = shape_.sparse ? std::optional(read_count("the number of entries")) : std::nullopt;
    end_line();
    sink_.require_room(rows, shape_.columns, listed, input_, lines_.number());
    if (symmetry_ == Symmetry::general) return listed.value_or(rows * shape_.columns);
    if (rows != shape_.columns) fail(fmt::format("a {} x {} matrix cannot have a symmetry", rows, shape_.columns));
    return listed.value_or(rows * (symmetry_ == Symmetry::skew ? rows - 1 : rows + 1) / 2);
  }

  Position read_position() {
    const Index row = read_count("the row");
    const Index column = read_count("the column");
    if (row < 1 || row > shape_.rows || column < 1 || column > shape_.columns) {
      fail(fmt::format("({}, {}) is outside the {} x {} matrix, whose indices begin at 1", row, column, shape_.rows,
                       shape_.columns));
    }
    return {row - 1, column - 1};
  }

  void read_value(Position at) {
    const std::string_view text = pattern_ ? "1" : take_word(rest_);
    if (text.empty()) fail("the entry has no value");
    entries_.push_back({at, text, lines_.number(), false});
    if (symmetry_ == Symmetry::general) return;
    if (at.row != at.column) {
      entries_.push_back({{at.column, at.row}, text, lines_.number(), true});
    } else if (symmetry_ == Symmetry::skew && exact(entries_.back()) != 0) {
      fail("a skew-symmetric matrix has only zeros on its diagonal");
    }
  }

  [[nodiscard]] std::string plain(const MarketEntry& entry) const {
    const std::optional<Spelling> spelling = spell_number(entry.text, DecimalMark::point);
    if (!spelling || spelling->grouped) input_.fail(entry.line, number_fault(entry.text, Parsed::not_a_number));
    const std::string& text = spelling->plain;
    if (!entry.mirrored || symmetry_ != Symmetry::skew) return text;
    return text[0] == '-' ? text.substr(1) : std::string("-").append(text, text[0] == '+' ? 1 : 0);
  }

  [[nodiscard]] Rational exact(const MarketEntry& entry) const {
    Rational value;
    const Parsed parsed = parse_number(plain(entry), value);
    if (parsed != Parsed::number) input_.fail(entry.line, number_fault(entry.text, parsed));
    input_.digits().charge(value, entry.text.size());
    return value;
  }

  void push_entries() {
    std::ranges::sort(entries_, {}, [](const MarketEntry& entry) { return std::pair(entry.place(), entry.line); });
    sink_.require_room(shape_.rows, shape_.columns, std::ssize(entries_), input_, 0);
    sink_.reserve(std::ssize(entries_));
    bool repeats = false;
    for (std::size_t k = 0, end = 0; k < entries_.size(); k = end) {
      const MarketEntry& entry = entries_[k];
      while (end < entries_.size() && entries_[end].place() == entry.place()) ++end;
      if (shape_.sparse) shape_.positions.push_back(entry.position);
      if (end == k + 1) {
        sink_.push_or_fail(plain(entry), input_, entry.line);
        continue;
      }
      Rational sum;
      for (std::size_t other = k; other < end; ++other) {
        if (entries_[other].mirrored != entry.mirrored) {
          input_.fail(entries_[other].line,
                      fmt::format("mirrors line {}, but a matrix with a symmetry lists one triangle", entry.line));
        }
        sum += exact(entries_[other]);
      }
      sink_.push_exact_or_fail(sum, input_, entry.line);
      if (!std::exchange(repeats, true)) input_.note(entries_[k + 1].line, "added up entries in the same place");
    }
  }

  const Input& input_;
  NumberSink& sink_;
  Lines lines_;
  std::string_view rest_;
  MatrixShape shape_;
  Symmetry symmetry_ = Symmetry::general;
  bool pattern_ = false;
  std::vector<MarketEntry> entries_;
};

}  // namespace

MatrixShape read_matrix_market(const Input& input, NumberSink& sink) { return MarketReader(input, sink).run(); }

}  // namespace halpern::detail
