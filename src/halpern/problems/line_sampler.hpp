#pragma once

#include "halpern/linear/entries.hpp"
#include "halpern/problems/oracle.hpp"

namespace halpern::detail {

/// Draws one line (a row or a column) of a matrix. With probabilities p, line_j z_j / p_j estimates matrix · z.
template <Scalar T>
class LineSampler {
 public:
  /// `norms` are the lines' Euclidean norms, and `kind` is uniform or weighted.
  LineSampler(Vector<T> norms, OracleKind kind);

  [[nodiscard]] Index count() const { return norms_.size(); }

  [[nodiscard]] Index draw(std::uint64_t bits) const {
    if (cumulative_.empty()) return scale_to_index(bits, count());
    return std::ranges::upper_bound(cumulative_, bits >> (64 - ticket_bits)) - cumulative_.begin();
  }

  /// Replaces each word by the line that it draws.
  void draw_all(std::span<std::uint64_t> words) const {
    if (!cumulative_.empty()) {
      for (std::uint64_t& word : words) word = draw(word);
      return;
    }
    const Index lines = count();
    for (std::uint64_t& word : words) word = scale_to_index(word, lines);
  }

  [[nodiscard]] const Vector<T>& weights() const { return weights_; }
  /// 1 / p_j, or 0 for a zero line that is never drawn.
  [[nodiscard]] const T& weight(Index line) const { return weights_[line]; }
  [[nodiscard]] T probability(Index line) const { return weights_[line] == 0 ? T(0) : 1 / weights_[line]; }

  /// The lines that may be drawn.
  [[nodiscard]] std::vector<Index> possible() const {
    std::vector<Index> lines;
    for (Index line = 0; line < count(); ++line) {
      if (weights_[line] > 0) lines.push_back(line);
    }
    return lines;
  }

  /// For lines that are the columns of `matrix`, and read the coordinates from `first` on.
  template <class AnyMatrix>
  void add_overshoots(const AnyMatrix& matrix, Index first, Overshoots& overshoots) const {
    for (const Index line : possible()) {
      overshoots.add(to_double(probability(line)), first + line, [&](const auto& visit) {
        for_each_in_column(matrix, line,
                           [&](Index i, const T& entry) { visit(i, to_double(T(weight(line) * entry))); });
      });
    }
  }

  /// The estimate's mean-square Lipschitz constant, max ‖line_j‖ / √p_j.
  [[nodiscard]] T lipschitz() const;
  /// The root mean square of the estimate's norm at z.
  [[nodiscard]] T root_mean_square(std::span<const T> z) const;

 private:
  // Weighted probabilities are whole numbers of tickets, so they are exact, and the same at every precision.
  static constexpr int ticket_bits = 52;

  Vector<T> norms_;
  Vector<T> weights_;
  std::vector<std::uint64_t> cumulative_;
};

/// The constants of an oracle that is affine in z, from its Λ, and the root mean square and the mean of its random part
/// at z₀. The noise at z is that at z₀ plus a part of root mean square at most Λ ‖z − z₀‖; Young's inequality splits
/// them.
template <Scalar T>
Constants<T> affine_oracle_constants(const Problem<T>& problem, const T& Lambda, const T& root_mean_square,
                                     const Vector<T>& mean);

}  // namespace halpern::detail
