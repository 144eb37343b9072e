#include <fmt/core.h>

#include "halpern/io/formats/format.hpp"
#include "halpern/io/formats/nfg_tokens.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/table/cell.hpp"

namespace halpern::detail {
namespace {

struct NfgOutcome {
  Rational payoff;  ///< the first player's
  Rational sum;
  Index line = 0;
};

class NfgReader {
 public:
  NfgReader(const Input& input, NumberSink& sink) : input_(input), sink_(sink), tokens_(input) {}

  MatrixShape run() {
    read_players();
    tokens_.expect('{', "before the strategies");
    shape_.rows = read_strategies(shape_.row_names);
    shape_.columns = read_strategies(shape_.column_names);
    tokens_.expect('}', "after the second player's strategies");
    sink_.require_room(shape_.rows, shape_.columns, std::nullopt, input_, tokens_.line());
    if (tokens_.at('"')) tokens_.string("a comment");

    const bool lists_outcomes = tokens_.accept('{');
    if (lists_outcomes) read_outcomes();
    for (Index k = 0; k < shape_.rows * shape_.columns; ++k) {
      if (tokens_.at_end())
        fail(fmt::format("the file ends after {} of the {} x {} plays", k, shape_.rows, shape_.columns));
      if (!lists_outcomes) outcomes_.push_back(read_payoffs());
      plays_.push_back(lists_outcomes ? read_outcome_number() : k);
    }
    if (!tokens_.at_end()) tokens_.expected(fmt::format("no more than {} x {} plays", shape_.rows, shape_.columns));
    require_constant_sum();

    // The first player's strategy changes fastest.
    for (Index i = 0; i < shape_.rows; ++i) {
      for (Index j = 0; j < shape_.columns; ++j) {
        const NfgOutcome& outcome = outcomes_[plays_[j * shape_.rows + i]];
        sink_.push_exact_or_fail(outcome.payoff, input_, outcome.line);
      }
    }
    return std::move(shape_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { input_.fail(tokens_.line(), cause); }

  std::vector<std::string> read_names(std::string_view what) {
    std::vector<std::string> names;
    while (!tokens_.accept('}')) names.push_back(tokens_.string(what));
    return names;
  }

  void read_players() {
    constexpr std::string_view opening = "'NFG 1 R' at the start of a Gambit file";
    const bool known = tokens_.word(opening) == "NFG" && tokens_.word(opening) == "1";
    const std::string_view precision = known ? tokens_.word(opening) : "";
    if (precision != "R" && precision != "D") fail(fmt::format("expected {}", opening));
    tokens_.string("the title");
    tokens_.expect('{', "before the players");
    const Index players = std::ssize(read_names("a player's name"));
    if (players != 2) fail(fmt::format("not a two-player constant-sum game: it has {}", count_of(players, "player")));
  }

  Index read_strategies(std::vector<std::string>& names) {
    if (tokens_.accept('{')) {
      names = read_names("a strategy's name");
      const Index count = std::ssize(names);
      if (std::ranges::count(names, "") == count) names.clear();
      return count;
    }
    const std::string_view word = tokens_.word("a player's strategies");
    if (!parse_count(word)) fail(quote(word) + " is not a number of strategies");
    return *parse_count(word);
  }

  Rational read_payoff() {
    const std::string_view word = tokens_.word("a payoff");
    const std::optional<Spelling> spelling = spell_number(word, DecimalMark::point);
    Rational value;
    const Parsed parsed = spelling ? parse_number(spelling->plain, value) : Parsed::not_a_number;
    if (parsed != Parsed::number) fail(number_fault(word, parsed));
    input_.digits().charge(value, word.size());
    return value;
  }

  NfgOutcome read_payoffs() {
    const Rational first = read_payoff();
    const Rational second = read_payoff();
    return {first, first + second, tokens_.line()};
  }

  void read_outcomes() {
    outcomes_.emplace_back();  // number 0 pays nothing
    while (!tokens_.accept('}')) {
      tokens_.expect('{', "before an outcome");
      tokens_.string("the outcome's name");
      outcomes_.push_back(read_payoffs());
      tokens_.expect('}', "after an outcome's two payoffs");
    }
  }

  Index read_outcome_number() {
    const std::string_view word = tokens_.word("an outcome's number");
    const Index number = parse_count(word).value_or(-1);
    if (number < 0 || number >= std::ssize(outcomes_)) {
      fail(fmt::format("the outcome is {}, but must be a number from 0 to {}", quote(word), outcomes_.size() - 1));
    }
    if (number == 0 && outcomes_[0].line == 0) outcomes_[0].line = tokens_.line();
    return number;
  }

  /// A program that prints p and 1 − p as doubles leaves sums that differ in their last bits.
  static bool differs_by_rounding(const NfgOutcome& outcome, const NfgOutcome& first) {
    const Rational difference = abs(outcome.sum - first.sum);
    const Rational size = abs(outcome.payoff) + abs(first.payoff) + abs(first.sum);
    return difference.get_den() != 1 && difference <= size * Rational(0x1p-51);
  }

  void require_constant_sum() const {
    const NfgOutcome& first = outcomes_[plays_[0]];
    bool noted = false;
    for (Index k = 0; k < std::ssize(plays_); ++k) {
      const NfgOutcome& outcome = outcomes_[plays_[k]];
      if (outcome.sum == first.sum) continue;
      if (!differs_by_rounding(outcome, first)) {
        input_.fail(outcome.line, fmt::format("not a two-player constant-sum game: the payoffs add up to {} for the "
                                              "strategies (1, 1), but to {} for ({}, {})",
                                              quote(to_exact_string(first.sum)), quote(to_exact_string(outcome.sum)),
                                              k % shape_.rows + 1, k / shape_.rows + 1));
      }
      if (!std::exchange(noted, true)) {
        input_.note(outcome.line, "the payoffs' sum is constant only up to rounding; used the first player's payoffs");
      }
    }
  }

  const Input& input_;
  NumberSink& sink_;
  NfgTokens tokens_;
  MatrixShape shape_;
  std::vector<NfgOutcome> outcomes_;
  std::vector<Index> plays_;
};

}  // namespace

MatrixShape read_nfg(const Input& input, NumberSink& sink) { return NfgReader(input, sink).run(); }

}  // namespace halpern::detail
