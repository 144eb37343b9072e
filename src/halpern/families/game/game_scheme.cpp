#include "halpern/families/game/both_products.hpp"
#include "halpern/families/game/game_structure.hpp"
#include "halpern/families/game/short_matrix.hpp"
#include "halpern/linear/products.hpp"
#include "halpern/prox/simplex_projection.hpp"
#include "halpern/restarted/primal_dual.hpp"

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
  [[nodiscard]] const MatrixGame<T>& game() const { return game_; }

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

/// A step is bound by memory, so this reads K and Kᵀ as 16-bit integers, and only the lines whose action has moved. It
/// multiplies only the move away from a recent point whose own products are in double: the error shrinks with the move,
/// and sets no floor on the gap.
class ShortGameScheme final : public GameScheme<double> {
 public:
  explicit ShortGameScheme(const MatrixGame<double>& game)
      : GameScheme(game),
        by_columns_(primal_size(), dual_size()),
        by_rows_(dual_size(), primal_size()),
        at_reference_(game.size()) {
    // With the means of the rows and columns out, no bit is spent on what the iteration ignores.
    const Vector<double> uniform = Vector<double>::Constant(dual_size(), 1 / static_cast<double>(dual_size()));
    Vector<double> row_means(primal_size());
    GameScheme::multiply_transposed(view(uniform), view(row_means));
    const auto for_each_column = [&](auto use) {
      share_range(dual_size(), static_cast<double>(game.payoff().size()), [&](Index first, Index end) {
        Vector<double> column(primal_size());
        for (Index j = first; j < end; ++j) {
          column = shifted_column(j) / unit() - row_means;
          column.array() -= column.mean();
          use(j, column);
        }
      });
    };
    Vector<double> largest(dual_size());
    for_each_column([&](Index j, const Vector<double>& column) { largest[j] = column.cwiseAbs().maxCoeff(); });
    quantum_ = std::max(quantum_, largest.maxCoeff() / std::numeric_limits<std::int16_t>::max());
    for_each_column([&](Index j, const Vector<double>& column) {
      const double steps_in_one = 1 / quantum_;
      for (Index i = 0; i < primal_size(); ++i)
        by_columns_(i, j) = static_cast<std::int16_t>(std::lrint(column[i] * steps_in_one));
    });
    by_rows_.transpose(by_columns_);
  }

  [[nodiscard]] std::string name() const override { return "primal-dual-16"; }
  [[nodiscard]] double work() const override {
    const auto rows = static_cast<double>(primal_size());
    const auto columns = static_cast<double>(dual_size());
    return rows * columns / 6 + 20 * (rows + columns);
  }

  void initialize(Epoch<double>& epoch) override {
    GameScheme::initialize(epoch);
    whole_norm_ = chosen_norm_ = epoch.norm;
  }

  /// Heuristic: after a long epoch the supports have nearly settled, and the iteration feels only their part of K,
  /// which allows a longer step. The first step that proves too long ends that for good.
  void rebalance(Epoch<double>& epoch) override {
    GameScheme::rebalance(epoch);
    if (epoch.norm != chosen_norm_) {
      epoch.norm = std::max(epoch.norm, whole_norm_);
      chosen_norm_ = 0;
    } else if (epoch.length >= 64) {
      epoch.norm = chosen_norm_ = std::clamp(1.05 * norm_on_supports(epoch.image), whole_norm_ / 2, whole_norm_);
    }
  }

  void prepare(const Epoch<double>& epoch) override { refer_to(epoch.anchor); }

  /// The rounding of K has a norm of about quantum · √size. The reference is renewed before the steps can add that up
  /// to a twentieth of one step's move.
  double step(Epoch<double>& epoch, bool measure) override {
    const double rounding = quantum_ * sqrt(static_cast<double>(reference_.size()));
    const auto period = static_cast<Steps>(std::clamp(epoch.norm / rounding / 20, 8.0, 1024.0));
    if ((epoch.length + 1) % period == 0) refer_to(epoch.image);
    return GameScheme::step(epoch, measure);
  }

  void transfer(StateTape& tape) override {
    tape(reference_, chosen_norm_);
    if (tape.restoring()) refer_to(reference_);
  }

 private:
  double norm_on_supports(const Vector<double>& point) {
    const Vector<double> played = (point.array() > 0).cast<double>();
    Vector<double> between(dual_size());
    return sqrt(top_eigenvalue<double>(primal_size(), 16, [&](const Vector<double>& x, Vector<double>& out) {
      multiply(view(x), view(between));
      between.array() *= played.tail(dual_size()).array();
      multiply_transposed(view(between), view(out));
      out.array() *= played.head(primal_size()).array();
    }));
  }

  void refer_to(const Vector<double>& point) {
    reference_ = point;
    const Out by_row = view(at_reference_).first(primal_size());
    const Out by_column = view(at_reference_).last(dual_size());
    both_products<double>(game().payoff(), game().middle(), front(reference_, primal_size()),
                          back(reference_, dual_size()), by_row, by_column);
    at_reference_ /= unit();
    centre(by_row);
    centre(by_column);
  }

  void multiply(In x, Out out) override { by_rows_.multiply(quantum_, x, out); }
  void multiply_transposed(In u, Out out) override { by_columns_.multiply(quantum_, u, out); }

  void primal_step(const double& tau, In x, In u, Out next) override {
    moved_ = as_vector(u) - reference_.tail(dual_size());
    multiply_transposed(view(moved_), next);
    writable(next) = as_vector(x) - tau * (writable(next) + at_reference_.head(primal_size()));
    project_near(x, next);
  }

  void dual_step(const double& sigma, In extrapolated, In u, Out next) override {
    moved_ = as_vector(extrapolated) - reference_.head(primal_size());
    multiply(view(moved_), next);
    writable(next) = as_vector(u) + sigma * (writable(next) + at_reference_.tail(dual_size()));
    project_near(u, next);
  }

  /// project_onto_simplex without branches, and from the support of the last strategy. Any support gives a threshold
  /// from below.
  static void project_near(In last, Out z) {
    auto values = writable(z).array();
    values -= values.maxCoeff();
    const auto threshold_of = [&](auto counts) {
      double sum = -1;
      Index count = 0;
      for (std::size_t i = 0; i < z.size(); ++i) {
        const Index counted = counts(i);
        sum += static_cast<double>(counted) * z[i];
        count += counted;
      }
      return std::pair(sum / static_cast<double>(count), count);
    };
    double threshold = std::max(-1.0, threshold_of([&](std::size_t i) { return last[i] > 0; }).first);
    for (Index previous = std::ssize(z) + 1;;) {
      const auto [raised, count] = threshold_of([&](std::size_t i) { return z[i] > threshold; });
      if (count >= previous || std::exchange(threshold, raised) == raised) break;
      previous = count;
    }
    values = (values - threshold).max(0);
  }

  ShortMatrix by_columns_;
  ShortMatrix by_rows_;
  double quantum_ = 1e-30;
  double whole_norm_ = 1;
  double chosen_norm_ = 1;
  Vector<double> reference_;
  Vector<double> at_reference_;
  Vector<double> moved_;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Scheme<T>> game_scheme(const MatrixGame<T>& game, [[maybe_unused]] bool tuned) {
  if constexpr (std::same_as<T, double>) {
    // With a short side, the padding would make the copies larger than the matrix.
    if (tuned && std::min(game.payoff().rows(), game.payoff().cols()) >= 32)
      return std::make_unique<ShortGameScheme>(game);
  }
  return std::make_unique<GameScheme<T>>(game);
}

template std::unique_ptr<Scheme<double>> game_scheme(const MatrixGame<double>&, bool);
template std::unique_ptr<Scheme<BigFloat>> game_scheme(const MatrixGame<BigFloat>&, bool);

}  // namespace halpern::detail
