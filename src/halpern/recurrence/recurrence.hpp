#pragma once

#include <array>
#include <string>
#include <vector>

#include "halpern/scalars/scalar.hpp"

/// The checked form of a method file. Running, claims and bounds all read this, and nothing else reads the text.
namespace halpern::detail::recurrence {

/// Both from 1. A column counts characters.
struct Place {
  int line = 0;
  int column = 0;
};

enum class Constant { L, Lambda, B, sigma, mu, rho };
inline constexpr std::array<std::string_view, 6> constant_names{"L", "Lambda", "B", "sigma", "mu", "rho"};

enum class Op {
  // Scalars without operands. `index` says which number, parameter or constant.
  number,
  t,
  parameter,
  constant,
  // Vectors without operands.
  zero,
  anchor,    ///< z₀
  solution,  ///< z*, in a claim
  state,     ///< the variable `index` before the step

  // Of either type. A vector is the right operand of `multiply`, and the left one of `divide`.
  add,
  subtract,
  multiply,
  divide,
  negate,
  mean,  ///< over the step's samples, in a claim

  power,
  sqrt,
  log,
  min,
  max,
  norm,
  dot,

  apply,   ///< G(left)
  prox,    ///< of `right` times r, at `left`
  sample,  ///< at `left`, with the batch `right` if there is one. Neighbours with one `index` share their sample.
};

inline constexpr int no_node = -1;

/// Its operands are earlier nodes. Equal expressions are one node, but for samples.
struct Node {
  Op op;
  int left = no_node;
  int right = no_node;
  int index = 0;
  bool is_vector = false;
  bool varies = false;  ///< with t, or with a vector
  Place place{};        ///< where it first stands
};

/// The nodes that a part of the file evaluates, in order.
using Section = std::vector<int>;

struct NamedValue {
  std::string name;
  Section nodes;
  int value;
};

/// `start` or `step`.
struct Update {
  Section nodes;
  std::vector<int> next;                                   ///< each state variable's value afterwards
  std::vector<std::pair<std::string, int>> assignments{};  ///< in order, for showing it in the user's names
};

/// left ≤ right. It reads the step's nodes besides its own.
struct Inequality {
  std::string name;
  Section nodes;
  int left;
  int right;
  Place place;
};

struct Recurrence {
  std::string name;
  std::string file;  ///< for messages
  std::string text;

  std::vector<Node> nodes;
  std::vector<Rational> numbers;
  std::vector<NamedValue> parameters;  ///< with their defaults, which may use earlier ones
  std::vector<std::string> state;      ///< z first
  Update start;
  Update step;
  std::vector<Inequality> claims;

  /// Whether `start` or `step` has such a node.
  [[nodiscard]] bool runs(Op op) const;
  /// Whether one sample is evaluated at several points, which is what Lambda is about.
  [[nodiscard]] bool shares_samples() const;
  /// Whether the constant stands in the section, or in the default of a parameter that does.
  [[nodiscard]] bool uses(Constant constant, const Section& section) const;
  /// Whether the vector is sure to lie in dom r at every step: z₀, what a prox gave, or a variable that is always such.
  [[nodiscard]] bool stays_in_domain(int vector) const;
  [[nodiscard]] bool is_in_exponent(std::string_view parameter) const;
  /// The node `first` and the later ones of the section that share its sample.
  [[nodiscard]] std::vector<int> sharing_sample(const Section& section, int first) const;
  /// Equal for two files that differ only in comments, layout, claims and the names inside a step.
  [[nodiscard]] std::string fingerprint() const;

  /// "FILE, line N, column C: cause".
  [[nodiscard]] std::string at(Place place, std::string_view cause) const;
  [[noreturn]] void fail(Place place, std::string_view cause) const;
};

/// What a method file may hold. docs/method-files.md states each.
inline constexpr std::size_t most_bytes = 1 << 16;
inline constexpr std::size_t most_nodes = 2000;
inline constexpr std::size_t most_state_variables = 32;
inline constexpr std::size_t most_number_digits = 1000;
inline constexpr int most_nesting = 32;

/// `text` is UTF-8 whose lines end with '\n'. Throws InputError with the line, the column and the cause.
Recurrence parse(std::string text, std::string name, std::string file);

/// A name as the checked form spells it: "eta" for "η".
std::string plain_name(std::string_view name);

}  // namespace halpern::detail::recurrence
