#pragma once

#include "halpern/families/program/program_oracle.hpp"

#include "halpern/families/program/lagrangian.hpp"
#include "halpern/kernels/sparse_oracle.hpp"
#include "halpern/linear/norms.hpp"
#include "halpern/linear/products.hpp"
#include "halpern/problems/line_sampler.hpp"

namespace halpern::detail {

/// The columns of the operator's matrix that belong to x, or those that belong to y. A side with no coordinates gets
/// one empty column, so that there is always something to draw.
template <Scalar T>
struct OperatorColumns {
  OperatorColumns(Index size, Index first_coordinate, Index count, const Entries<T>& entries, OracleKind kind)
      : first(first_coordinate),
        matrix(assemble(std::max<Index>(size, 1), std::max<Index>(count, 1), entries)),
        sampler(line_norms(matrix).columns, kind) {}

  [[nodiscard]] Index length(Index line) const {
    return matrix.outerIndexPtr()[line + 1] - matrix.outerIndexPtr()[line];
  }

  template <class Visit>
  void for_each_term(const Vector<T>& z, Index line, Visit visit) const {
    if (length(line) == 0) return;
    const T weight = sampler.weight(line) * z[first + line];
    for_each_in_column(matrix, line, [&](Index i, const T& entry) { visit(i, weight * entry); });
  }

  Index first;
  SparseMatrix<T> matrix;
  LineSampler<T> sampler;
};

template <Scalar T>
OperatorColumns<T> columns_for_x(const Program<T>& program, OracleKind kind) {
  const T s(program.sign());
  const Index count = program.column_count();
  Entries<T> entries;
  for_each_entry(program.data().quadratic, [&](Index i, Index j, const T& q) { entries.emplace_back(i, j, s * q); });
  for_each_entry(program.data().matrix,
                 [&](Index i, Index j, const T& a) { entries.emplace_back(count + i, j, s * a); });
  return {program.size(), 0, count, entries, kind};
}

template <Scalar T>
OperatorColumns<T> columns_for_y(const Program<T>& program, OracleKind kind) {
  const T s(program.sign());
  Entries<T> entries;
  for_each_entry(program.data().matrix, [&](Index i, Index j, const T& a) { entries.emplace_back(j, i, -s * a); });
  return {program.size(), program.column_count(), program.row_count(), entries, kind};
}

template <Scalar T>
class ProgramOracle final : public SparseOracle<T> {
 public:
  ProgramOracle(const Program<T>& program, OracleKind kind)
      : SparseOracle<T>(program),
        kind_(kind),
        sides_{columns_for_y(program, kind), columns_for_x(program, kind)},
        offset_(program(Vector<T>::Zero(program.size()))),
        quadratic_(program.data().quadratic.nonZeros() > 0) {}

  [[nodiscard]] std::string_view name() const override { return name_of(kind_); }

  /// Without Q the two parts of an estimate are orthogonal; with it, Minkowski and Cauchy–Schwarz join them. At
  /// the start the row's and the column's variances add, since the two are drawn independently.
  [[nodiscard]] Constants<T> constants() const override {
    const T by_row = sides_[0].sampler.lipschitz();
    const T by_column = sides_[1].sampler.lipschitz();
    const Vector<T>& start = this->problem().start();
    T root_mean_square(0);
    Vector<T> mean_sizes = Vector<T>::Zero(2);
    for (const int k : {0, 1}) {
      if (sides_[k].matrix.nonZeros() == 0) continue;
      const std::span<const T> part = view(start).subspan(sides_[k].first);
      root_mean_square = hypot(root_mean_square, sides_[k].sampler.root_mean_square(part));
      mean_sizes[k] = norm(product(sides_[k].matrix, part));
    }
    return affine_oracle_constants<T>(this->problem(),
                                      quadratic_ ? hypot(by_row, by_column) : std::max(by_row, by_column),
                                      root_mean_square, mean_sizes);
  }

  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& /*z*/) const override {
    Random random(key);
    const Index row = sides_[0].sampler.draw(random.bits());
    return {.index = {row, sides_[1].sampler.draw(random.bits())}, .key = key};
  }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    estimate = offset_;
    for (const int k : {0, 1}) {
      sides_[k].for_each_term(z, sample.index[k], [&](Index i, const T& term) { estimate[i] += term; });
    }
  }

  /// A sample reads a row and a column, so this many read the whole matrix.
  [[nodiscard]] std::optional<Index> terms() const override {
    return std::max(sides_[0].sampler.count(), sides_[1].sampler.count());
  }

  [[nodiscard]] std::vector<Outcome<T>> outcomes(const Vector<T>& /*z*/) const override {
    std::vector<Outcome<T>> outcomes;
    for (Index i = 0; i < sides_[0].sampler.count(); ++i) {
      for (Index j = 0; j < sides_[1].sampler.count(); ++j) {
        const T probability = sides_[0].sampler.probability(i) * sides_[1].sampler.probability(j);
        if (probability > 0) outcomes.push_back({{.index = {i, j}}, probability});
      }
    }
    return outcomes;
  }

  [[nodiscard]] typename SparseOracle<T>::Sparsity sparsity() const override {
    typename SparseOracle<T>::Sparsity sparsity{0, 0};
    for (const OperatorColumns<T>& side : sides_) {
      Index longest = 1;
      for (Index line = 0; line < side.sampler.count(); ++line) {
        longest = std::max(longest, side.length(line));
        sparsity.mean += to_double(side.sampler.probability(line)) * static_cast<double>(side.length(line));
      }
      sparsity.most += longest;
    }
    return sparsity;
  }

  [[nodiscard]] Overshoots overshoots() const override {
    Overshoots overshoots(this->problem().regularizer());
    for (const OperatorColumns<T>& side : sides_) side.sampler.add_overshoots(side.matrix, side.first, overshoots);
    return overshoots;
  }

  [[nodiscard]] Vector<T> offset() const override { return offset_; }

  [[nodiscard]] Vector<T> read_weights() const override {
    Vector<T> weights = Vector<T>::Zero(offset_.size());
    for (const OperatorColumns<T>& side : sides_) {
      for (Index line = 0; line < side.sampler.count(); ++line) {
        if (side.length(line) > 0) weights[side.first + line] = side.sampler.weight(line);
      }
    }
    return weights;
  }

  /// Without Q no coordinate depends on both the row and the column.
  [[nodiscard]] std::vector<Sample> covering_samples(const Vector<T>& z) const override {
    if (!quadratic_) return each_row_and_column(sides_[0].sampler.possible(), sides_[1].sampler.possible());
    constexpr Index most_pairs = 1'000'000;
    if (sides_[0].sampler.count() * sides_[1].sampler.count() > most_pairs) return {};
    return Oracle<T>::covering_samples(z);
  }

  void append_reads(const Sample& sample, std::vector<Index>& coordinates) const override {
    for (const int k : {0, 1}) {
      if (sides_[k].length(sample.index[k]) > 0) coordinates.push_back(sides_[k].first + sample.index[k]);
    }
  }

  /// The row and Q's column may share coordinates. Both come in order, so a merge gives each coordinate one term.
  void append_terms(const Vector<T>& z, const Sample& sample, std::vector<SparseTerm<T>>& terms) const override {
    std::size_t next = terms.size();
    sides_[0].for_each_term(z, sample.index[0], [&](Index i, const T& term) { terms.push_back({i, term}); });
    const std::size_t end = terms.size();
    sides_[1].for_each_term(z, sample.index[1], [&](Index i, const T& term) {
      while (next < end && terms[next].coordinate < i) ++next;
      if (next < end && terms[next].coordinate == i) {
        terms[next].value += term;
      } else {
        terms.push_back({i, term});
      }
    });
  }

 private:
  OracleKind kind_;
  std::array<OperatorColumns<T>, 2> sides_;
  Vector<T> offset_;
  bool quadratic_;
};

template <Scalar T>
std::unique_ptr<Oracle<T>> program_oracle(const Program<T>& program, OracleKind kind) {
  return std::make_unique<ProgramOracle<T>>(program, kind);
}

HALPERN_INSTANCE std::unique_ptr<Oracle<double>> program_oracle(const Program<double>&, OracleKind);
HALPERN_INSTANCE std::unique_ptr<Oracle<BigFloat>> program_oracle(const Program<BigFloat>&, OracleKind);

}  // namespace halpern::detail
