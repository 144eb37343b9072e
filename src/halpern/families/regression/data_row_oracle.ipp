#pragma once

#include "halpern/families/regression/data_row_oracle.hpp"

#include "halpern/linear/norms.hpp"
#include "halpern/problems/line_sampler.hpp"

namespace halpern::detail {

// A change in x moves sample i by √(‖aᵢ‖² + 1) |aᵢ·Δx|, and one in y by √(‖aᵢ‖² + (weight − 1)²) |Δyᵢ|. Minkowski's
// inequality adds their root mean squares, and Cauchy–Schwarz's joins the two constants.
template <Scalar T>
Constants<T> DataRowOracle<T>::constants() const {
  const Vector<T> lengths = line_norms(regression_->examples()).columns;
  Matrix<T> stretched = regression_->examples();
  const Vector<T>& start = regression_->start();
  Vector<T> at_start(count());
  for (Index i = 0; i < count(); ++i) {
    const T stretch = hypot(lengths[i], T(1));
    stretched.col(i) *= stretch;
    const T& y = start[features() + i];
    const T misfit = regression_->examples().col(i).dot(start.head(features())) - y;
    at_start[i] = hypot(lengths[i] * misfit, misfit + regression_->options().weight * (y - regression_->target()[i]));
  }
  const T in_x = all_finite(stretched) ? spectral_norm_bound(stretched) : infinity<T>();
  const T in_y = hypot(std::ranges::max(view(lengths)), regression_->options().weight - 1);
  const T root_count = sqrt(T(count()));
  return affine_oracle_constants<T>(*regression_, hypot(in_x, in_y) / root_count, norm(at_start) / root_count,
                                    (*regression_)(start));
}

template <Scalar T>
Sample DataRowOracle<T>::draw(const RandomKey& key, const Vector<T>& /*z*/) const {
  return {.index = {Random(key).index(count())}, .key = key};
}

template <Scalar T>
template <class Visit>
void DataRowOracle<T>::for_each_term(const Vector<T>& z, Index row, Visit visit) const {
  const auto example = regression_->examples().col(row);
  const T& y = z[features() + row];
  const T misfit = example.dot(z.head(features())) - y;
  for (Index j = 0; j < features(); ++j) visit(j, misfit * example[j]);
  visit(features() + row, misfit + regression_->options().weight * (y - regression_->target()[row]));
}

template <Scalar T>
void DataRowOracle<T>::evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const {
  estimate.setZero();
  for_each_term(z, sample.index[0], [&](Index i, const T& term) { estimate[i] = term; });
}

template <Scalar T>
std::vector<Outcome<T>> DataRowOracle<T>::outcomes(const Vector<T>& /*z*/) const {
  std::vector<Outcome<T>> outcomes;
  outcomes.reserve(count());
  for (Index i = 0; i < count(); ++i) outcomes.push_back({{.index = {i}}, 1 / T(count())});
  return outcomes;
}

// Only x responds to x more strongly in one row than in the mean of all: by ‖aᵢ‖². A feature that is a in a share p of
// the rows, and else 0, has the mean square p a² and the mean fourth power p a⁴. Their ratio is its gain.
template <Scalar T>
Overshoots DataRowOracle<T>::overshoots() const {
  Overshoots overshoots(regression_->regularizer());
  const double chance = 1 / static_cast<double>(count());
  Vector<double> row(features());
  Vector<double> squares = Vector<double>::Zero(features());
  Vector<double> fourths = squares;
  for (Index i = 0; i < count(); ++i) {
    for (Index j = 0; j < features(); ++j) row[j] = square(to_double(regression_->examples()(j, i)));
    overshoots.add(chance, 0, [&](const auto& visit) { visit(0, row.sum()); });
    squares += row;
    fourths += row.cwiseAbs2();
  }
  constexpr double rare = 0.02;
  for (Index j = 0; j < features(); ++j) {
    if (chance * square(squares[j]) < rare * fourths[j]) overshoots.add_direction(j, fourths[j] / squares[j]);
  }
  return overshoots;
}

template <Scalar T>
void DataRowOracle<T>::append_reads(const Sample& sample, std::vector<Index>& coordinates) const {
  for (Index j = 0; j < features(); ++j) coordinates.push_back(j);
  coordinates.push_back(features() + sample.index[0]);
}

template <Scalar T>
void DataRowOracle<T>::append_terms(const Vector<T>& z, const Sample& sample, std::vector<SparseTerm<T>>& terms) const {
  for_each_term(z, sample.index[0], [&](Index i, const T& term) { terms.push_back({i, term}); });
}

template <Scalar T>
std::unique_ptr<Run<T>> DataRowOracle<T>::tuned_run(const KernelSettings<T>& settings) const {
  if constexpr (std::same_as<T, double>) return regression_run(*this, settings);
  return SparseOracle<T>::tuned_run(settings);
}

HALPERN_INSTANCE class DataRowOracle<double>;
HALPERN_INSTANCE class DataRowOracle<BigFloat>;

}  // namespace halpern::detail
