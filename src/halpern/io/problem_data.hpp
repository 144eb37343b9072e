#pragma once

#include <filesystem>
#include <variant>

#include "halpern/io/input/input.hpp"
#include "halpern/io/input/packed_numbers.hpp"
#include "halpern/io/matrix_data.hpp"
#include "halpern/io/mps/mps.hpp"
#include "halpern/io/read_options.hpp"
#include "halpern/io/tree_data.hpp"

/// A problem as its file states it. With N = Rational every number is exactly the one that was typed, and otherwise it
/// is that number rounded once. Sizes agree and no set is empty; monotonicity and the start have not been checked.
namespace halpern::detail {

/// A game is dense and may be large, so its exact numbers are packed.
template <Number N>
using PayoffData = std::conditional_t<std::same_as<N, Rational>, MatrixData<N, PackedNumbers>, MatrixData<N>>;

template <Number N>
struct GameData {
  PayoffData<N> payoff;  ///< the row player's
  bool row_minimizes = false;
  std::vector<N> start;  ///< (x, y), or empty
  std::string start_place;
  bool assume_monotone = false;
};

/// See RobustLeastSquares. An absent radius is infinite.
struct RegressionSettings {
  Scaling scaling = Scaling::standardize;
  std::optional<Rational> x_radius = Rational(1);
  std::optional<Rational> y_radius = Rational(1, 2);
  Rational weight{3, 2};
};

template <Number N>
struct RegressionData {
  MatrixData<N> table;  ///< not scaled; every column but the target is a feature
  Index target = 0;
  RegressionSettings settings;
};

enum class BlockKind { free, box, nonnegative, simplex, ball, l1 };

struct BlockData {
  BlockKind kind = BlockKind::free;
  Index size = 0;
  /// A box's sides: one entry for all coordinates, or one for each. An absent entry is infinite.
  std::vector<std::optional<Rational>> lower{};
  std::vector<std::optional<Rational>> upper{};
  Rational parameter{};  ///< a ball's radius, or the l1 weight

  [[nodiscard]] const std::optional<Rational>& lower_at(Index i) const { return lower[lower.size() == 1 ? 0 : i]; }
  [[nodiscard]] const std::optional<Rational>& upper_at(Index i) const { return upper[upper.size() == 1 ? 0 : i]; }
};

/// G(z) = matrix · z + offset.
template <Number N>
struct AffineData {
  MatrixData<N> matrix;
  std::vector<N> offset;
  std::vector<BlockData> blocks;  ///< consecutive, and covering every coordinate
  std::vector<N> start;           ///< may be empty
  std::string matrix_place;       ///< the file and line, for a message
  std::string start_place;
  bool assume_monotone = false;
  Rational rho = 0;  ///< see ReadOptions

  /// For a game of several players that the file stated in its own terms.
  struct Game {
    std::string kind;
    std::string description;
  };
  std::optional<Game> game;

  /// Whether the matrix came from a file, and its very numbers where they are few or N is coarser than a double. They
  /// settle whether it is monotone.
  bool typed = false;
  std::optional<MatrixData<Rational>> exact_matrix;
};

template <Number N>
using AnyProblemData = std::variant<GameData<N>, RegressionData<N>, AffineData<N>, MpsData<N>, TreeData<N>>;

template <Number N>
struct ProblemData {
  AnyProblemData<N> problem;
  std::string name;  ///< the file's, for a message
  Notes notes;
};

/// Throws InputError naming the file, the line and the cause. The path "-" is standard input.
template <Number N>
ProblemData<N> read_problem_data(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for bytes that are already in memory.
template <Number N>
AnyProblemData<N> parse_problem_data(Input& input, const ReadOptions& options);

}  // namespace halpern::detail
