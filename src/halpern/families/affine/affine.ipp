#pragma once

#include <typeinfo>

#include "halpern/families/affine/affine.hpp"

#include "halpern/kernels/sparse_oracle.hpp"
#include "halpern/linear/entries.hpp"
#include "halpern/linear/monotone.hpp"
#include "halpern/linear/norms.hpp"
#include "halpern/linear/products.hpp"
#include "halpern/measures/line_residual.hpp"
#include "halpern/problems/line_sampler.hpp"
#include "halpern/prox/blocks.hpp"
#include "halpern/prox/prox.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern {
namespace detail {

/// Compiled with the engine, whose headers are private.
template <Scalar T>
std::shared_ptr<const Structure<T>> affine_structure(const AffineProblem<T>& problem);

template <Scalar T, class AnyMatrix>
Prox<T> regularizer_for(const AnyMatrix& matrix, Prox<T> regularizer) {
  if (matrix.rows() != matrix.cols() || matrix.rows() == 0) {
    throw InputError("the matrix is " + std::to_string(matrix.rows()) + " x " + std::to_string(matrix.cols()) +
                     ", but must be square and not empty");
  }
  if (!regularizer) return prox::free<T>(matrix.rows());
  require_size("the prox", regularizer->size(), matrix.rows());
  return regularizer;
}

/// G̃(z, j) = column_j z_j / p_j + offset.
template <Scalar T, class AnyMatrix>
class ColumnOracle final : public SparseOracle<T> {
 public:
  ColumnOracle(const AffineProblem<T>& problem, const AnyMatrix& matrix, OracleKind kind)
      : SparseOracle<T>(problem),
        matrix_(&matrix),
        offset_(&problem.offset()),
        kind_(kind),
        columns_(line_norms(matrix).columns, kind) {}

  [[nodiscard]] std::string_view name() const override { return name_of(kind_); }

  [[nodiscard]] Constants<T> constants() const override {
    const Vector<T>& start = this->problem().start();
    Vector<T> mean = Vector<T>::Zero(start.size());
    for_each_entry(*matrix_, [&](Index i, Index j, const T& entry) { mean[i] += entry * start[j]; });
    return affine_oracle_constants(this->problem(), columns_.lipschitz(), columns_.root_mean_square(view(start)), mean);
  }

  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& /*z*/) const override {
    return {.index = {columns_.draw(Random(key).bits())}, .key = key};
  }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    estimate = *offset_;
    for_each_term(z, sample, [&](Index i, const T& term) { estimate[i] += term; });
  }

  [[nodiscard]] std::optional<Index> terms() const override { return columns_.count(); }

  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& /*z*/) const override {
    std::vector<Outcome<T>> outcomes;
    for (Index j = 0; j < columns_.count(); ++j) {
      if (columns_.weight(j) > 0) outcomes.push_back({{.index = {j}}, columns_.probability(j)});
    }
    return outcomes;
  }

  [[nodiscard]] typename SparseOracle<T>::Sparsity sparsity() const override {
    Index most = 1;
    double mean = 0;
    for (Index j = 0; j < columns_.count(); ++j) {
      Index terms = 0;
      for_each_in_column(*matrix_, j, [&](Index, const T&) { ++terms; });
      most = std::max(most, terms);
      mean += to_double(columns_.probability(j)) * static_cast<double>(terms);
    }
    return {most, mean};
  }

  [[nodiscard]] Overshoots overshoots() const override {
    Overshoots overshoots(this->problem().regularizer());
    columns_.add_overshoots(*matrix_, 0, overshoots);
    return overshoots;
  }

  [[nodiscard]] Vector<T> offset() const override { return *offset_; }

  [[nodiscard]] Vector<T> read_weights() const override { return columns_.weights(); }

  void append_reads(const Sample& sample, std::vector<Index>& coordinates) const override {
    coordinates.push_back(sample.index[0]);
  }

  void append_terms(const Vector<T>& z, const Sample& sample, std::vector<SparseTerm<T>>& terms) const override {
    for_each_term(z, sample, [&](Index i, const T& term) { terms.push_back({i, term}); });
  }

 private:
  template <class Visit>
  void for_each_term(const Vector<T>& z, const Sample& sample, Visit visit) const {
    const Index column = sample.index[0];
    const T weight = columns_.weight(column) * z[column];
    for_each_in_column(*matrix_, column, [&](Index i, const T& entry) { visit(i, weight * entry); });
  }

  const AnyMatrix* matrix_;
  const Vector<T>* offset_;
  OracleKind kind_;
  LineSampler<T> columns_;
};

template <Scalar U, Scalar T>
std::unique_ptr<Problem<U>> affine_from(const AffineProblem<T>& problem, const Vector<U>& start) {
  const Prox<U> r = convert_prox<U>(problem.regularizer());
  if (!r) return nullptr;
  const auto with = [&](const auto& matrix) {
    return std::make_unique<AffineProblem<U>>(detail::convert<U>(matrix), detail::convert<U>(problem.offset()), r,
                                              start,
                                              problem.nearly_monotone() ? Monotonicity::nearly : Monotonicity::assume);
  };
  return std::visit(with, problem.matrix());
}

}  // namespace detail

template <Scalar T>
AffineProblem<T>::AffineProblem(Matrix<T> matrix, Vector<T> offset, Prox<T> regularizer, Vector<T> start,
                                Monotonicity monotonicity)
    : Problem<T>(detail::regularizer_for(matrix, std::move(regularizer)), std::move(start)),
      matrix_(std::in_place_index<0>, std::move(matrix)),
      offset_(std::move(offset)) {
  validate(monotonicity);
}

template <Scalar T>
AffineProblem<T>::AffineProblem(SparseMatrix<T> matrix, Vector<T> offset, Prox<T> regularizer, Vector<T> start,
                                Monotonicity monotonicity)
    : Problem<T>(detail::regularizer_for(matrix, std::move(regularizer)), std::move(start)),
      matrix_(std::in_place_index<1>),
      offset_(std::move(offset)) {
  std::get<1>(matrix_).swap(matrix);  // Eigen 3.4 cannot move a sparse matrix
  validate(monotonicity);
}

template <Scalar T>
void AffineProblem<T>::validate(Monotonicity monotonicity) {
  detail::require_size("the offset", offset_.size(), this->size());
  detail::require_finite("the offset", offset_);
  std::visit(
      [&](const auto& matrix) {
        detail::for_each_entry(matrix, [](Index i, Index j, const T& entry) {
          if (!isfinite(entry)) detail::refuse_entry("the matrix", i, j, entry);
        });
        if (monotonicity != Monotonicity::check) return;
        monotonicity = detail::require_monotone(matrix, detail::MatrixRole::affine_operator);
      },
      matrix_);
  nearly_monotone_ = monotonicity == Monotonicity::nearly;
}

template <Scalar T>
void AffineProblem<T>::apply(const Vector<T>& z, Vector<T>& value) const {
  value = offset_;
  if (const auto* sparse = std::get_if<1>(&matrix_)) {
    detail::for_each_entry(*sparse, [&](Index i, Index j, const T& entry) { value[i] += entry * z[j]; });
  } else {
    for (Index j = 0; j < z.size(); ++j) value += z[j] * std::get<0>(matrix_).col(j);
  }
}

template <Scalar T>
T AffineProblem<T>::compute_lipschitz() const {
  return std::visit([](const auto& matrix) { return detail::spectral_norm_bound(matrix); }, matrix_);
}

template <Scalar T>
std::unique_ptr<Oracle<T>> AffineProblem<T>::sampling_oracle(OracleKind kind) const {
  return std::visit(
      [&]<class Stored>(const Stored& matrix) -> std::unique_ptr<Oracle<T>> {
        return std::make_unique<detail::ColumnOracle<T, Stored>>(*this, matrix, kind);
      },
      matrix_);
}

template <Scalar T>
std::optional<T> AffineProblem<T>::line_residual(const Vector<T>& z) const {
  detail::LineSizes<T> sizes(*this, z, offset_);
  const auto add = [&](Index i, Index j, const T& entry) { sizes.add(i, j, entry); };
  std::visit([&](const auto& matrix) { detail::for_each_entry(matrix, add); }, matrix_);
  return sizes.worst_residual();
}

template <Scalar T>
std::unique_ptr<Problem<double>> AffineProblem<T>::converted(const Vector<double>& start) const {
  return detail::affine_from(*this, start);
}

template <Scalar T>
std::unique_ptr<Problem<BigFloat>> AffineProblem<T>::converted(const Vector<BigFloat>& start) const {
  return detail::affine_from(*this, start);
}

template <Scalar T>
std::shared_ptr<const detail::Structure<T>> AffineProblem<T>::structure() const {
  if constexpr (CompiledScalar<T>) return detail::affine_structure(*this);
  return nullptr;
}

template <Scalar T>
detail::Form AffineProblem<T>::form() const {
  if (typeid(*this) != typeid(AffineProblem)) return {};  // a subclass need not be affine
  const auto* sparse = std::get_if<1>(&matrix_);
  if (!sparse) return {.affine = true};
  return {.affine = true, .operations = 2 * static_cast<double>(sparse->nonZeros())};
}

HALPERN_INSTANCE class AffineProblem<double>;
HALPERN_INSTANCE class AffineProblem<BigFloat>;

}  // namespace halpern
