#include <Eigen/Cholesky>
#include <boost/range/adaptor/reversed.hpp>

#include "halpern/linear/huge_pages.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/refine/block_update.hpp"
#include "halpern/semidefinite/dense_factor.hpp"

namespace halpern::detail::semidefinite {
namespace {

/// Each inequality and each passed Gram matrix is loosened by so much, so that the program has an interior. The
/// objective gets so much of trace X, so that the multipliers' form stays definite under rounding. Neither can make
/// multipliers wrong, and both make the bound a little larger.
constexpr double loosening = 1e-10;
constexpr double margin = 1e-10;

/// Nearly the longest step, up to `most`, that keeps the matrix definite.
double longest_step(const Matrix<double>& matrix, const Matrix<double>& direction, double most) {
  const auto fits = [&](double step) { return is_definite(matrix + step * direction); };
  if (fits(most)) return most;
  double good = most / 2;
  for (; !fits(good); good /= 2) {
    if (good < 1e-9) return 0;
  }
  double bad = 2 * good;
  for (int halving = 0; halving < 7; ++halving) {
    const double middle = (good + bad) / 2;
    (fits(middle) ? good : bad) = middle;
  }
  return good;
}

/// Maximises ⟨C, X⟩ subject to A(X) + w = b, X ⪰ 0 and w ≥ 0, where only inequalities have a w. The dual is
/// Z = Aᵀ(y) − C ⪰ 0. The direction is that of Helmberg, Kojima and Monteiro, with Mehrotra's corrector.
class ChainSolver {
 public:
  ChainSolver(const std::vector<Block>& blocks, const Settings& settings) : settings_(settings) {
    Index rows = 0;
    states_.reserve(blocks.size());
    for (const Block& block : blocks) {
      const int linked = states_.empty() ? 0 : states_.back().block->passed;
      State& state = states_.emplace_back(&block, BlockRows(block, linked, &block == &blocks.back()), rows);
      rows += state.rows.own();
      order_ += static_cast<double>(state.rows.size() + std::ssize(block.inequalities));
      work_ += 100 * std::pow(static_cast<double>(state.rows.size()), 3);
    }
    b_.setZero(rows);
    y_.setZero(rows);
    w_.setZero(rows);
    pivots_.resize(rows);
    for (State& state : states_) start(state);
  }

  Solution solve() {
    constexpr int most_iterations = 300;
    constexpr int patience = 25;
    double least_error = infinity<double>();
    for (int iteration = 0, last_gain = 0; iteration < most_iterations && iteration - last_gain < patience;
         ++iteration) {
      const auto [error, mu] = measure();
      if (settings_.progress) settings_.progress(iteration, error);
      if (const double merit = error + mu; merit < 0.9 * least_error)
        std::tie(least_error, last_gain) = std::pair(merit, iteration);
      const bool done = error < settings_.tolerance && solution_.bound <= (1 + settings_.tolerance) * b_.dot(y_);
      if (done || !isfinite(error) || mu * order_ < 1e-3 * settings_.tolerance * b_.dot(y_) || !step(mu)) break;
    }
    if (best_y_.size() > 0) collect_multipliers();
    for (const State& state : states_) solution_.traces.push_back(state.X.diagonal().mean());
    return std::move(solution_);
  }

 private:
  struct State {
    State(const Block* of, BlockRows map, Index first_row) : block(of), rows(std::move(map)), first(first_row) {}

    const Block* block;
    BlockRows rows;
    Index first;  ///< of its rows among all
    Matrix<double> X, Z, Z_inverse;
    Matrix<double> dual_residual;  ///< Aᵀ(y) − C − Z
    Matrix<double> target;         ///< what dX would be for dZ = 0
    Matrix<double> dX, dZ;
    std::vector<double> schur;
    bool feasible = false;
  };

  struct Steps {
    double primal;
    double dual;
  };

  static auto inequalities(const State& state, auto& all) {
    return all.segment(state.first + state.rows.first_inequality(), std::ssize(state.block->inequalities)).array();
  }

  void start(State& state) {
    // Measured: one large block is quickest from near its scale, but a chain stalls if it starts below its X.
    const double size = states_.size() == 1 ? 1 : 30;
    const Index n = state.rows.size();
    state.X = size * Matrix<double>::Identity(n, n);
    state.Z = Matrix<double>::Identity(n, n);
    inequalities(state, y_) = states_.size() == 1 ? 0.3 : 10;
    inequalities(state, w_) = size / 20;
    Index row = state.first + state.rows.first_inequality();
    for (const Inequality& inequality : state.block->inequalities) b_[row++] = inequality.bound + loosening;
    for (Index k = 1; triangle(k) <= state.rows.first_inequality(); ++k) b_[state.first + triangle(k) - 1] = loosening;
    const std::size_t entries = state.rows.count() * state.rows.own() + BlockUpdate::overrun;
    state.schur.reserve(entries);
    prefer_huge_pages(state.schur.data(), entries);
    state.schur.resize(entries);
  }

  /// Neighbours share rows, so the even blocks go before the odd ones.
  template <class Work>
  void for_each_block(Work work) {
    for (const Index parity : {0, 1}) {
      throw_if_interrupted();
      const Index count = (std::ssize(states_) + 1 - parity) / 2;
      if (count == 1) work(states_[parity]);
      if (count <= 1) continue;
      share_range(count, work_, [&](Index first, Index end) {
        for (Index k = first; k < end; ++k) work(states_[2 * k + parity]);
      });
    }
  }

  [[nodiscard]] auto goal() const { return states_.back().block->vectors.col(0); }

  /// The largest of the gap and the residuals, relative to the objective; and the mean complementarity.
  std::pair<double, double> measure() {
    Vector<double> values = w_;
    for_each_block([&](State& state) {
      state.rows.add_values(state.X, &values[state.first]);
      Matrix<double> form = state.rows.combined(&y_[state.first]);
      if (&state == &states_.back()) form.noalias() -= goal() * goal().transpose();
      form.diagonal().array() -= margin / 2;
      state.feasible = is_definite(form);
      form.diagonal().array() -= margin / 2;
      state.dual_residual = form - state.Z;
    });
    primal_residual_ = b_ - values;

    double complementarity = w_.dot(y_);
    double primal = goal().dot(states_.back().X * goal());
    double doubt = primal_residual_.cwiseAbs().dot(y_.cwiseAbs());
    double bound = 0;
    for (const State& state : states_) {
      complementarity += state.X.cwiseProduct(state.Z).sum();
      doubt += abs(state.X.cwiseProduct(state.dual_residual).sum());
      Index row = state.first + state.rows.first_inequality();
      for (const Inequality& inequality : state.block->inequalities) bound += inequality.bound * y_[row++];
    }
    if (bound < solution_.bound && std::ranges::all_of(states_, &State::feasible)) {
      solution_.bound = bound;
      best_y_ = y_;
    }
    const double error = (complementarity + doubt) / std::max(b_.dot(y_), margin);
    if (error < value_error_) std::tie(value_error_, solution_.value) = std::pair(error, primal);
    return {error, complementarity / order_};
  }

  BlockRows::Schur schur_of(State& state) {
    if (&state == &states_.back()) return {state.schur.data(), nullptr, 0};
    State& next = *(&state + 1);
    return {state.schur.data(), next.schur.data(), next.rows.count()};
  }

  void factorize() {
    for_each_block([](State& state) { std::ranges::fill(state.schur, 0.0); });
    for_each_block([&](State& state) {
      const Index n = state.rows.size();
      state.Z_inverse = Eigen::LLT<Matrix<double>>(state.Z).solve(Matrix<double>::Identity(n, n));
      state.Z_inverse = (state.Z_inverse + state.Z_inverse.transpose()).eval() / 2;
      state.rows.add_schur(state.X, state.Z_inverse, schur_of(state));
    });
    for (State& state : states_) {
      const Index height = state.rows.count();
      for (Index j = 0; j < state.rows.own(); ++j) {
        double& diagonal = state.schur[j * height + j];
        if (w_[state.first + j] > 0) diagonal += w_[state.first + j] / y_[state.first + j];
        diagonal *= 1 + 1e-15;
      }
      factorize_columns(schur_of(state), height, state.rows.own(), &pivots_[state.first]);
    }
  }

  void substitute(Vector<double>& values) const {
    const auto lower = [](const State& state) {
      return Trapezium{state.schur.data(), state.rows.count(), state.rows.own()};
    };
    for (const State& state : states_) substitute_forward(lower(state), &values[state.first]);
    values.array() /= pivots_.array();
    for (const State& state : boost::adaptors::reverse(states_))
      substitute_backward(lower(state), &values[state.first]);
  }

  static Matrix<double> symmetric(const Matrix<double>& matrix) { return (matrix + matrix.transpose()) / 2; }

  /// Toward X Z = mu I. It also makes up for `corrector` times the product of the last direction's dX and dZ.
  void find_direction(double mu, double corrector) {
    Vector<double> slack_target = Vector<double>::Zero(w_.size());
    for (const State& state : states_) {
      inequalities(state, slack_target) = mu / inequalities(state, y_) - inequalities(state, w_);
      if (corrector == 0) continue;
      inequalities(state, slack_target) -=
          corrector * inequalities(state, dw_) * inequalities(state, dy_) / inequalities(state, y_);
    }
    dy_ = slack_target - primal_residual_;
    for_each_block([&](State& state) {
      state.target = mu * state.Z_inverse - state.X;
      if (corrector > 0) state.target -= corrector * symmetric(Matrix<double>(state.dX * state.dZ) * state.Z_inverse);
      state.dZ = state.dual_residual;
      state.rows.add_values(move_of_X(state), &dy_[state.first]);
    });
    substitute(dy_);
    dw_ = slack_target;
    for_each_block([&](State& state) {
      state.dZ += state.rows.combined(&dy_[state.first]);
      state.dX = move_of_X(state);
      inequalities(state, dw_) -= inequalities(state, w_) / inequalities(state, y_) * inequalities(state, dy_);
    });
  }

  static Matrix<double> move_of_X(const State& state) {
    return state.target - symmetric(Matrix<double>(state.X * state.dZ) * state.Z_inverse);
  }

  /// To the boundary, up to `most`.
  [[nodiscard]] Steps longest_steps(double most) const {
    Steps steps{most, most};
    for (Index row = 0; row < w_.size(); ++row) {
      if (w_[row] > 0 && dw_[row] < 0) steps.primal = std::min(steps.primal, -w_[row] / dw_[row]);
      if (w_[row] > 0 && dy_[row] < 0) steps.dual = std::min(steps.dual, -y_[row] / dy_[row]);
    }
    // The last blocks are the likeliest to limit a step, and a step that is already short passes the others at once.
    for (const State& state : boost::adaptors::reverse(states_)) {
      steps = {longest_step(state.X, state.dX, steps.primal), longest_step(state.Z, state.dZ, steps.dual)};
    }
    return steps;
  }

  /// False if it cannot move.
  bool step(double mu) {
    factorize();
    find_direction(0, 0);
    const Steps trial = longest_steps(1);
    double reached = (w_ + trial.primal * dw_).dot(y_ + trial.dual * dy_);
    for (const State& state : states_) {
      reached += (state.X + trial.primal * state.dX).cwiseProduct(state.Z + trial.dual * state.dZ).sum();
    }
    const double target = mu * std::clamp(square(reached / order_ / mu), 0.02, 1.0);
    find_direction(target, 1);

    constexpr double to_boundary = 0.9;
    Steps steps = longest_steps(1 / to_boundary);
    // Where the factorisation is most of the work, further correctors pay.
    for (int more = states_.size() == 1 ? 3 : 0; more > 0 && steps.primal + steps.dual < 2; --more) {
      State& only = states_.front();
      const auto before = std::tuple(dy_, dw_, only.dX, only.dZ);
      find_direction(target, std::min(1.0, 1.5 * steps.primal) * std::min(1.0, 1.5 * steps.dual));
      const Steps longer = longest_steps(1 / to_boundary);
      if (longer.primal + longer.dual <= steps.primal + steps.dual) {
        std::tie(dy_, dw_, only.dX, only.dZ) = before;
        break;
      }
      steps = longer;
    }
    if (std::max(steps.primal, steps.dual) < 1e-6) return false;
    w_ += to_boundary * steps.primal * dw_;
    y_ += to_boundary * steps.dual * dy_;
    for (State& state : states_) {
      state.X += to_boundary * steps.primal * state.dX;
      state.Z += to_boundary * steps.dual * state.dZ;
    }
    return true;
  }

  void collect_multipliers() {
    for (const State& state : states_) {
      const Block& block = *state.block;
      Index row = state.first + state.rows.own();
      const auto zeros = best_y_.segment(row - std::ssize(block.zeros), std::ssize(block.zeros));
      Matrix<double> passed = Matrix<double>::Ones(block.passed, block.passed);
      for (int i = 0; i < block.passed && &state != &states_.back(); ++i) {
        for (int j = 0; j <= i; ++j) passed(i, j) = passed(j, i) = best_y_[row++] / (i == j ? 1 : 2);
      }
      solution_.multipliers.push_back({inequalities(state, best_y_), zeros, std::move(passed)});
    }
  }

  const Settings& settings_;
  std::vector<State> states_;
  double order_ = 0;  // of the cone
  double work_ = 0;   // of a pass over the blocks
  Vector<double> b_, y_, w_, dy_, dw_, primal_residual_, pivots_, best_y_;
  Solution solution_;
  double value_error_ = 0.01;
};

}  // namespace

Solution solve(const std::vector<Block>& blocks, const Settings& settings) {
  return ChainSolver(blocks, settings).solve();
}

Cost cost_of(Index linked, Index constraints, Index passed) {
  const auto own = static_cast<double>(triangle(linked) + constraints);
  const double all = own + static_cast<double>(triangle(passed));
  // Forming an entry takes about as long as 60 of the factorisation's multiplications.
  return {all * all * (all / 6 + 30), all * own};
}

}  // namespace halpern::detail::semidefinite
