#pragma once

#include "halpern/families/regression/robust_least_squares.hpp"
#include "halpern/kernels/sparse_oracle.hpp"

namespace halpern::detail {

/// One row aᵢ of the data, uniformly: G̃(z, i) = (aᵢ (aᵢ·x − yᵢ), eᵢ (aᵢ·x − yᵢ + weight (yᵢ − bᵢ))).
template <Scalar T>
class DataRowOracle final : public SparseOracle<T> {
 public:
  explicit DataRowOracle(const RobustLeastSquares<T>& problem) : SparseOracle<T>(problem), regression_(&problem) {}

  [[nodiscard]] const RobustLeastSquares<T>& regression() const { return *regression_; }

  [[nodiscard]] std::string_view name() const override { return name_of(OracleKind::uniform); }
  [[nodiscard]] Constants<T> constants() const override;
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override;
  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override;
  [[nodiscard]] std::optional<Index> terms() const override { return count(); }
  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& z) const override;
  [[nodiscard]] Overshoots overshoots() const override;

  [[nodiscard]] typename SparseOracle<T>::Sparsity sparsity() const override {
    return {features() + 1, static_cast<double>(features() + 1)};
  }
  [[nodiscard]] Vector<T> offset() const override { return Vector<T>::Zero(regression_->size()); }
  [[nodiscard]] Vector<T> read_weights() const override {
    Vector<T> weights = Vector<T>::Constant(regression_->size(), T(count()));
    std::fill_n(weights.data(), features(), T(1));
    return weights;
  }
  void append_reads(const Sample& sample, std::vector<Index>& coordinates) const override;
  void append_terms(const Vector<T>& z, const Sample& sample, std::vector<SparseTerm<T>>& terms) const override;
  [[nodiscard]] std::unique_ptr<Run<T>> tuned_run(const KernelSettings<T>& settings) const override;

 private:
  [[nodiscard]] Index features() const { return regression_->examples().rows(); }
  [[nodiscard]] Index count() const { return regression_->examples().cols(); }

  template <class Visit>
  void for_each_term(const Vector<T>& z, Index row, Visit visit) const;

  const RobustLeastSquares<T>* regression_;
};

std::unique_ptr<Run<double>> regression_run(const DataRowOracle<double>& oracle,
                                            const KernelSettings<double>& settings);

}  // namespace halpern::detail
