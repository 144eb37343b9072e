#include <hwy/aligned_allocator.h>

#include "halpern/programs/products.hpp"
#include "halpern/prox/simplex_projection.hpp"
#include "halpern/restarted/schemes/dense_products.hpp"
#include "halpern/restarted/schemes/primal_dual.hpp"

namespace halpern::detail {
namespace {

/// u = y, and Kᵀ is the row player's loss, moved into [−1, 1]. Both strategies keep their sums, so the iteration feels
/// K only on vectors of sum 0; the products are centred, and the step is as long as that part of K allows.
template <Scalar T>
class GameScheme : public PrimalDual<T> {
 public:
  using In = std::span<const T>;
  using Out = std::span<T>;

  explicit GameScheme(const MatrixGame<T>& game)
      : PrimalDual<T>(game.payoff().rows(), game.payoff().cols()),
        game_(game),
        unit_(game.half_range() > 0 ? game.sign() * game.half_range() : T(1)) {}

  [[nodiscard]] double work() const override { return static_cast<double>(game_.payoff().size() + 30 * game_.size()); }

 protected:
  [[nodiscard]] auto shifted_column(Index j) const { return (game_.payoff().col(j).array() - game_.middle()).matrix(); }
  [[nodiscard]] const T& unit() const { return unit_; }

  void multiply(In x, Out out) override {
    for (Index j = 0; j < this->dual_size(); ++j) out[j] = shifted_column(j).dot(as_vector(x)) / unit_;
    centre(out);
  }

  void multiply_transposed(In u, Out out) override {
    std::ranges::fill(out, T(0));
    for (Index j = 0; j < this->dual_size(); ++j) {
      if (u[j] != 0) this->writable(out) += u[j] * shifted_column(j);
    }
    for (T& value : out) value /= unit_;
    centre(out);
  }

  void primal_step(const T& tau, In x, In u, Out next) override {
    multiply_transposed(u, next);
    move(-tau, x, next);
  }

  void dual_step(const T& sigma, In extrapolated, In u, Out next) override {
    multiply(extrapolated, next);
    move(sigma, u, next);
  }

  static void centre(Out values) {
    T mean(0);
    for (const T& value : values) mean += value;
    mean /= T(values.size());
    for (T& value : values) value -= mean;
  }

  /// direction ← the projection of from + step · direction.
  static void move(const T& step, In from, Out direction) {
    for (std::size_t i = 0; i < from.size(); ++i) direction[i] = from[i] + step * direction[i];
    project_onto_simplex(direction);
  }

 private:
  const MatrixGame<T>& game_;
  T unit_;
};

/// A step is bound by memory, so this reads a copy of K in floats. It multiplies only the move away from the anchor,
/// whose own products are in double: the error shrinks with the move, and sets no floor on the gap.
class FloatGameScheme final : public GameScheme<double> {
 public:
  explicit FloatGameScheme(const MatrixGame<double>& game)
      : GameScheme(game),
        length_((primal_size() + float_padding - 1) / float_padding * float_padding),
        entries_(hwy::AllocateAligned<float>(length_ * dual_size())),
        by_row_(length_),
        by_column_(dual_size()),
        at_anchor_(game.size()) {
    if (!entries_) throw std::bad_alloc();
    std::fill_n(entries_.get(), length_ * dual_size(), 0.0F);
    // With the means of the rows and columns out, no digit of a float is spent on what the iteration ignores.
    const Vector<double> uniform = Vector<double>::Constant(dual_size(), 1 / static_cast<double>(dual_size()));
    Vector<double> row_means(primal_size());
    GameScheme::multiply_transposed(view(uniform), view(row_means));
    Vector<double> column(primal_size());
    for (Index j = 0; j < dual_size(); ++j) {
      writable(view(column)) = shifted_column(j) / unit() - row_means;
      centre(view(column));
      Eigen::Map<Eigen::VectorXf>(&entries_[j * length_], primal_size()) = column.cast<float>();
    }
  }

  [[nodiscard]] std::string name() const override { return "primal-dual-float"; }
  [[nodiscard]] double work() const override {
    return static_cast<double>(primal_size() * dual_size() + 90 * (primal_size() + dual_size())) / 3;
  }

  void prepare(const Epoch<double>& epoch) override {
    anchor_ = epoch.anchor;
    GameScheme::multiply_transposed(back(anchor_, dual_size()), view(at_anchor_).first(primal_size()));
    GameScheme::multiply(front(anchor_, primal_size()), view(at_anchor_).last(dual_size()));
  }

 private:
  void multiply(In x, Out out) override {
    std::ranges::fill(by_row_, 0.0F);
    std::ranges::transform(x, by_row_.begin(), to_float);
    dot_columns(columns(), by_row_.data(), by_column_.data());
    std::ranges::copy(by_column_, out.begin());
  }

  void multiply_transposed(In u, Out out) override {
    std::ranges::transform(u, by_column_.begin(), to_float);
    combine_columns(columns(), by_column_.data(), by_row_.data());
    std::copy_n(by_row_.begin(), out.size(), out.begin());
  }

  void primal_step(const double& tau, In x, In u, Out next) override {
    moved_ = as_vector(u) - anchor_.tail(dual_size());
    multiply_transposed(view(moved_), next);
    writable(next) += at_anchor_.head(primal_size());
    move(-tau, x, next);
  }

  void dual_step(const double& sigma, In extrapolated, In u, Out next) override {
    moved_ = as_vector(extrapolated) - anchor_.head(primal_size());
    multiply(view(moved_), next);
    writable(next) += at_anchor_.tail(dual_size());
    move(sigma, u, next);
  }

  /// Products of subnormal floats are slow, and this small a move is below the rounding of a strategy.
  static float to_float(double value) { return abs(value) < 1e-20 ? 0 : static_cast<float>(value); }

  [[nodiscard]] FloatColumns columns() const { return {entries_.get(), length_, by_column_.size()}; }

  std::size_t length_;
  hwy::AlignedFreeUniquePtr<float[]> entries_;
  std::vector<float> by_row_;
  std::vector<float> by_column_;
  Vector<double> anchor_;
  Vector<double> at_anchor_;
  Vector<double> moved_;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Scheme<T>> game_scheme(const MatrixGame<T>& game, [[maybe_unused]] bool tuned) {
  if constexpr (std::same_as<T, double>) {
    // With few rows, the padding would make the copy larger than the matrix.
    if (tuned && game.payoff().rows() >= 32) return std::make_unique<FloatGameScheme>(game);
  }
  return std::make_unique<GameScheme<T>>(game);
}

template std::unique_ptr<Scheme<double>> game_scheme(const MatrixGame<double>&, bool);
template std::unique_ptr<Scheme<BigFloat>> game_scheme(const MatrixGame<BigFloat>&, bool);

}  // namespace halpern::detail
