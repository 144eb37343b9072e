#pragma once

#include "halpern/families/game/matrix_game.hpp"

#include "halpern/families/game/game_error.hpp"
#include "halpern/families/game/game_oracles.hpp"
#include "halpern/linear/norms.hpp"
#include "halpern/prox/prox.hpp"
#include "halpern/scalars/convert.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern {
namespace detail {

/// Compiled with the engine, whose headers are private.
template <Scalar T>
std::shared_ptr<const Structure<T>> game_structure(const MatrixGame<T>& problem);

template <Scalar T>
Prox<T> two_simplices(const Matrix<T>& payoff) {
  if (payoff.size() == 0) throw InputError("the payoff matrix is empty, but needs at least one row and one column");
  return prox::product<T>({prox::simplex<T>(payoff.rows()), prox::simplex<T>(payoff.cols())});
}

template <Scalar U, Scalar T>
std::unique_ptr<Problem<U>> game_from(const MatrixGame<T>& game, const Vector<U>& start) {
  return std::make_unique<MatrixGame<U>>(convert<U>(game.payoff()), game.row_player(), start);
}

}  // namespace detail

template <Scalar T>
MatrixGame<T>::MatrixGame(Matrix<T> payoff, RowPlayer row_player, Vector<T> start)
    : Problem<T>(detail::two_simplices(payoff), std::move(start)), payoff_(std::move(payoff)), row_player_(row_player) {
  detail::require_finite("the payoff matrix", payoff_);
  const T smallest = payoff_.minCoeff();
  const T largest = payoff_.maxCoeff();
  middle_ = smallest / 2 + largest / 2;
  half_range_ = largest / 2 - smallest / 2;
}

template <Scalar T>
void MatrixGame<T>::apply(const Vector<T>& z, Vector<T>& value) const {
  const Index rows = payoff_.rows();
  const T s(sign());
  value.head(rows).setZero();
  // Both products in one pass, so that a large matrix is read from memory once.
  for (Index j = 0; j < payoff_.cols(); ++j) {
    const T weight = s * z[rows + j];
    if (weight != 0) value.head(rows) += weight * payoff_.col(j);
    value[rows + j] = -s * payoff_.col(j).dot(z.head(rows));
  }
}

template <Scalar T>
std::optional<T> MatrixGame<T>::objective(const Vector<T>& z) const {
  detail::require_size("the point", z.size(), this->size());
  const detail::CentredPayoffs<T> centred(*this, z);
  return centred.centre + centred.value;
}

template <Scalar T>
std::optional<T> MatrixGame<T>::primal_dual_gap(const Vector<T>& z) const {
  detail::require_size("the point", z.size(), this->size());
  return detail::CentredPayoffs<T>(*this, z).gap;
}

template <Scalar T>
std::optional<T> MatrixGame<T>::relative_error(const Vector<T>& z) const {
  detail::require_size("the point", z.size(), this->size());
  const detail::GameError<T> error = detail::game_error(*this, z);
  return error.measured + error.rounding;
}

template <Scalar T>
T MatrixGame<T>::compute_lipschitz() const {
  return detail::spectral_norm_bound(payoff_);
}

template <Scalar T>
std::unique_ptr<Oracle<T>> MatrixGame<T>::sampling_oracle(OracleKind kind) const {
  if (kind == OracleKind::played) return std::make_unique<detail::PlayedOracle<T>>(*this);
  return std::make_unique<detail::RowColumnOracle<T>>(*this, kind);
}

template <Scalar T>
std::unique_ptr<Problem<double>> MatrixGame<T>::converted(const Vector<double>& start) const {
  return detail::game_from(*this, start);
}

template <Scalar T>
std::unique_ptr<Problem<BigFloat>> MatrixGame<T>::converted(const Vector<BigFloat>& start) const {
  return detail::game_from(*this, start);
}

template <Scalar T>
std::shared_ptr<const detail::Structure<T>> MatrixGame<T>::structure() const {
  if constexpr (CompiledScalar<T>) return detail::game_structure(*this);
  return nullptr;
}

template <Scalar T>
detail::Details<T> MatrixGame<T>::details(const Vector<T>& /*z*/) const {
  return {.words = {{"row_player", row_player_ == RowPlayer::maximizes ? "maximizes" : "minimizes"}}};
}

template <Scalar T>
Matrix<T> random_payoff(Index rows, Index columns, std::uint64_t seed) {
  if (rows < 1 || columns < 1) throw InputError("a random game needs at least one row and one column");
  constexpr std::uint8_t stream_of_no_oracle = 127;
  Matrix<T> payoff(rows, columns);
  for (Index j = 0; j < columns; ++j) {
    Random random({.seed = seed, .step = j}, stream_of_no_oracle);
    for (Index i = 0; i < rows; ++i) payoff(i, j) = random.uniform(-1, 1);
  }
  return payoff;
}

#define HALPERN_INSTANTIATE_GAME(T)     \
  HALPERN_INSTANCE class MatrixGame<T>; \
  HALPERN_INSTANCE Matrix<T> random_payoff<T>(Index, Index, std::uint64_t);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_GAME)

}  // namespace halpern
