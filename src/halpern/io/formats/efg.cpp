#include <fmt/core.h>

#include <unordered_map>
#include <unordered_set>

#include "halpern/io/formats/gambit_tokens.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/io/tree_data.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail {
namespace {

/// Reads one node after another, and keeps the path to the next in a vector, so any depth will do.
class EfgReader {
 public:
  EfgReader(const Input& input, NumberSink& sink, TreeLabels& labels)
      : input_(input), sink_(sink), labels_(labels), tokens_(input) {}

  TreeShape run() {
    const std::array<std::string, 2> names = tokens_.heading("EFG", "2");
    if (tokens_.at('"')) tokens_.string("a comment");
    for (const int player : {0, 1}) labels_.players[player] = {.name = names[player], .actions = {""}};
    while (!shape_.complete()) read_node();
    if (!tokens_.at_end()) tokens_.expected("the end of the file, as every move has its node");
    for (const int player : {0, 1}) {
      labels_.players[player].treeplex = shape_.players()[player];
      labels_.players[player].set_numbers = shape_.set_numbers(player);
    }
    shape_.set_one_payoff(!payoffs_differ_);
    return std::move(shape_);
  }

 private:
  /// The numbers are in numbers_.
  struct Outcome {
    const Rational* first;
    const Rational* second;
  };
  struct Moves {
    Index line = 0;
    std::vector<std::string> names{};
    std::vector<Rational> probabilities{};
  };
  /// An inner node on the path to the next node.
  struct Ancestor {
    Index node;
    const Moves* moves;
    bool possible;
  };
  /// What the path has paid, up to an inner node with an outcome.
  struct Paid {
    Index node;
    Rational payoff;
    Rational sum;
  };

  [[noreturn]] void fail(std::string_view cause) const { input_.fail(line_, cause); }

  void note_once(bool& noted, std::string_view text) const {
    if (!std::exchange(noted, true)) input_.note(line_, text);
  }

  Index read_label(std::string_view what) {
    constexpr Index largest = 999'999'999'999'999'999;
    const std::string_view word = tokens_.word(what);
    const std::optional<Index> number = parse_count(word);
    if (!number || *number > largest) fail(fmt::format("expected {}, but found {}", what, quote(word)));
    return *number;
  }

  /// A large tree repeats a few numbers, so each spelling is parsed once.
  const Rational& read_number(std::string_view what) {
    const std::string_view word = tokens_.word(what);
    const auto known = numbers_.find(word);
    return known != numbers_.end() ? known->second : numbers_.emplace(word, tokens_.number(word)).first->second;
  }

  void read_node() {
    throw_if_interrupted();
    constexpr std::string_view a_node = "a node, which starts with c, p or t";
    const std::string_view kind = tokens_.word(a_node);
    line_ = tokens_.line();
    if (kind != "c" && kind != "p" && kind != "t") fail(fmt::format("expected {}, but found {}", a_node, quote(kind)));
    const std::string name = tokens_.string("the node's name");
    const Moves* moves = nullptr;
    if (kind == "t") {
      add_node(Mover::nobody, 0, 0);
    } else {
      moves = &read_moves(kind == "c" ? Mover::chance : read_player(), name);
    }

    const Outcome outcome = read_outcome();
    const Index node = std::ssize(shape_.nodes()) - 1;
    const bool possible = chance_can_reach_last_node();
    if (moves) path_.push_back({node, moves, possible});
    if (moves && *outcome.first == 0 && *outcome.second == 0) return;
    payoff_ = paid_.back().payoff + *outcome.first;
    sum_ = paid_.back().sum + *outcome.first + *outcome.second;
    input_.digits().charge(payoff_, 0);
    input_.digits().charge(sum_, 0);
    if (moves) return paid_.push_back({node, payoff_, sum_});
    require_constant_sum();
    sink_.push_exact_or_fail(payoff_, input_, line_);
    if (!possible) return;
    if (!possible_payoff_) possible_payoff_ = payoff_;
    payoffs_differ_ = payoffs_differ_ || payoff_ != *possible_payoff_;
  }

  [[nodiscard]] bool chance_can_reach_last_node() const {
    if (path_.empty()) return true;
    const std::vector<Rational>& probabilities = path_.back().moves->probabilities;
    return path_.back().possible && (probabilities.empty() || probabilities[shape_.nodes().back().move] > 0);
  }

  void add_node(Mover mover, Index moves, Index set) {
    promised_nodes_ += moves;
    if (promised_nodes_ > limits::tree_nodes)
      fail(fmt::format("the tree is over the limit of {} nodes", limits::tree_nodes));
    // A node takes at least four bytes, as in t""0.
    if (4 * promised_nodes_ > std::ssize(input_.contents()))
      fail("the file is too short to hold a node for every move");
    try {
      shape_.add(mover, moves, set);
    } catch (const InputError& error) {
      fail(fmt::format("{}; the set begins on line {}", error.what(), sets_[static_cast<int>(mover)].at(set).line));
    }
    const Index parent = shape_.nodes().back().parent;
    while (!path_.empty() && path_.back().node > parent) path_.pop_back();
    while (paid_.back().node > parent) paid_.pop_back();
  }

  Mover read_player() {
    const Index player = read_label("the player's number");
    if (player != 1 && player != 2) fail(fmt::format("the player is {}, but must be 1 or 2", player));
    return player == 1 ? Mover::first : Mover::second;
  }

  /// A set that came before may be cited by its number alone.
  const Moves& read_moves(Mover mover, const std::string& node_name) {
    const bool chance = mover == Mover::chance;
    const Index number = read_label("the information set's number");
    const auto title = [&] {
      return fmt::format("information set {} of {}", number,
                         chance ? "chance" : fmt::format("player {}", static_cast<int>(mover) + 1));
    };
    const std::string name = tokens_.at('"') ? tokens_.string("the information set's name") : "";
    Moves stated{line_};
    const bool is_stated = tokens_.accept('{');
    while (is_stated && !tokens_.accept('}')) {
      stated.names.push_back(tokens_.string("an action's name"));
      if (chance) stated.probabilities.push_back(read_number("a probability"));
      if (chance) input_.digits().charge(stated.probabilities.back(), 0);
    }
    if (is_stated && stated.names.empty()) fail(title() + " has no actions");
    if (is_stated && chance) make_distribution(stated.probabilities);

    const auto [place, is_new] = sets_[static_cast<int>(mover)].try_emplace(number);
    Moves& moves = place->second;
    if (is_new && !is_stated) fail(title() + " is cited before its actions are given");
    const Index count = std::ssize(is_stated ? stated.names : moves.names);
    if (is_new) {
      moves = std::move(stated);
    } else if (is_stated && stated.probabilities != moves.probabilities) {
      fail(fmt::format("{} has other probabilities here than on line {}", title(), moves.line));
    } else if (is_stated && !chance && count == std::ssize(moves.names) && stated.names != moves.names) {
      note_once(noted_names_, fmt::format("{} names its actions differently on line {}; matched them by their order",
                                          title(), moves.line));
    }

    add_node(mover, count, number);
    for (const Rational& probability : moves.probabilities) {
      input_.digits().charge(probability, 0);
      sink_.push_exact_or_fail(probability, input_, line_);
    }
    if (is_new && !chance) label_set(labels_.players[static_cast<int>(mover)], name, node_name, moves.names);
    return moves;
  }

  void make_distribution(std::vector<Rational>& probabilities) {
    Rational sum;
    for (const Rational& probability : probabilities) {
      if (probability < 0) fail(fmt::format("the probability {} is negative", quote(to_exact_string(probability))));
      input_.digits().charge(sum += probability, 0);
    }
    if (sum == 1) return;
    // Six printed digits pass, as early versions of Gambit wrote them.
    if (abs(sum - 1) * 100'000 > 1) {
      fail(fmt::format("the probabilities add up to {}, but must add up to 1", quote(to_exact_string(sum))));
    }
    note_once(noted_probabilities_,
              "the probabilities add up to 1 only up to rounding; renormalised them, here and at any later node");
    for (Rational& probability : probabilities) input_.digits().charge(probability /= sum, 0);
  }

  void label_set(PlayerLabels& player, const std::string& name, const std::string& node_name,
                 const std::vector<std::string>& actions) const {
    player.sets.push_back(!name.empty()       ? shortened(name)
                          : node_name.empty() ? last_moves()
                                              : "at " + shortened(node_name));
    const std::unordered_set<std::string_view> different(actions.begin(), actions.end());
    const bool usable = different.size() == actions.size() && !different.contains("");
    for (std::size_t a = 0; a < actions.size(); ++a)
      player.actions.push_back(usable ? actions[a] : fmt::format("{}#{}", actions[a], a + 1));
  }

  /// The way to the node that was added last.
  [[nodiscard]] std::string last_moves() const {
    constexpr Index most = 5;
    std::string text;
    for (Index k = std::max<Index>(std::ssize(path_) - most, 0); k < std::ssize(path_); ++k) {
      const Index move = (k + 1 < std::ssize(path_) ? shape_.nodes()[path_[k + 1].node] : shape_.nodes().back()).move;
      const std::string& name = path_[k].moves->names[move];
      text += !text.empty() ? ", " : k > 0 ? "after ..., " : "after ";
      text += name.empty() ? fmt::format("#{}", move + 1) : shortened(name);
    }
    return text.empty() ? "at the start" : text;
  }

  /// Cut short, between two characters.
  static std::string shortened(const std::string& name) {
    std::size_t length = 40;
    if (name.size() <= length) return name;
    while (length > 0 && (static_cast<unsigned char>(name[length]) & 0xC0) == 0x80) --length;
    return name.substr(0, length) + "...";
  }

  /// Number 0 pays nothing, and an outcome that came before may be cited by its number alone.
  Outcome read_outcome() {
    const Index number = read_label("an outcome's number");
    if (tokens_.at('"')) tokens_.string("the outcome's name");
    if (!tokens_.accept('{')) {
      const auto known = outcomes_.find(number);
      if (known == outcomes_.end()) fail(fmt::format("outcome {} is cited before its payoffs are given", number));
      return known->second;
    }
    const Outcome stated{&read_number("a payoff"), &read_number("the second player's payoff")};
    tokens_.expect('}', "after an outcome's two payoffs");
    const Outcome& known = outcomes_.try_emplace(number, stated).first->second;
    if (*known.first != *stated.first || *known.second != *stated.second) {
      fail(number == 0 ? "outcome 0 stands for no outcome, but has payoffs here"
                       : fmt::format("outcome {} has other payoffs here than it had before", number));
    }
    return known;
  }

  void require_constant_sum() {
    if (first_leaf_.line == 0) first_leaf_ = {payoff_, sum_, line_};
    if (sum_ == first_leaf_.sum) return;
    if (!differs_by_rounding({payoff_, sum_}, first_leaf_)) {
      fail(fmt::format("not a two-player constant-sum game: the payoffs add up to {} here, but to {} on line {}",
                       quote(to_exact_string(sum_)), quote(to_exact_string(first_leaf_.sum)), first_leaf_.line));
    }
    note_once(noted_sum_, rounded_sum_note);
  }

  const Input& input_;
  NumberSink& sink_;
  TreeLabels& labels_;
  GambitTokens tokens_;
  TreeShape shape_;
  Index line_ = 0;  // where the node begins
  Index promised_nodes_ = 1;

  const Rational nothing_;
  std::unordered_map<std::string_view, Rational> numbers_;
  std::unordered_map<Index, Outcome> outcomes_{{0, {&nothing_, &nothing_}}};
  std::array<std::unordered_map<Index, Moves>, 3> sets_;  // by mover
  std::vector<Ancestor> path_;
  std::vector<Paid> paid_{{-1, 0, 0}};
  Rational payoff_;
  Rational sum_;
  GambitPayoffs first_leaf_;
  std::optional<Rational> possible_payoff_;
  bool payoffs_differ_ = false;
  bool noted_names_ = false;
  bool noted_probabilities_ = false;
  bool noted_sum_ = false;
};

}  // namespace

TreeShape read_efg(const Input& input, NumberSink& sink, TreeLabels& labels) {
  return EfgReader(input, sink, labels).run();
}

}  // namespace halpern::detail
