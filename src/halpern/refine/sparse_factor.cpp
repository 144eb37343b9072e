#include "halpern/refine/sparse_factor.hpp"

#include <Eigen/OrderingMethods>
#include <numeric>

#include "halpern/linear/products.hpp"

namespace halpern::detail {
namespace {

/// Dense panels pay once there are so many multiplications for each entry of L, and then do at best so many in the time
/// of a sparse one.
constexpr double least_work_for_panels = 12;
constexpr double most_gain_of_panels = 12;

/// Approximate minimum degree, for a symmetric pattern that has its diagonal.
std::vector<int> fill_reducing_order(const SparseMatrix<double>& pattern) {
  if (pattern.rows() == 0) return {};
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), permutation);
  return {permutation.indices().data(), permutation.indices().data() + pattern.rows()};
}

/// The leading lines, and then an order for the pattern that their elimination leaves.
std::vector<int> order_after(const SparseMatrix<double>& pattern, std::vector<int> leading) {
  std::vector<int> place(pattern.rows());
  for (const int line : leading) place[line] = -1;
  std::vector<int> rest;
  for (int line = 0; line < pattern.rows(); ++line) {
    if (place[line] < 0) continue;
    place[line] = static_cast<int>(rest.size());
    rest.push_back(line);
  }
  Entries<double> entries;
  std::vector<int> seen(rest.size(), -1);
  for (int k = 0; k < std::ssize(rest); ++k) {
    const auto link = [&](Index line, double) {
      if (place[line] >= k && std::exchange(seen[place[line]], k) != k) entries.emplace_back(place[line], k, 1);
    };
    for_each_in_column(pattern, rest[k], [&](Index line, double entry) {
      place[line] < 0 ? for_each_in_column(pattern, line, link) : link(line, entry);
    });
  }
  for (const int k : fill_reducing_order(assemble(std::ssize(rest), std::ssize(rest), entries)))
    leading.push_back(rest[k]);
  return leading;
}

}  // namespace

SparseFactor::SparseFactor(const SparseMatrix<double>& matrix, Symmetry symmetry, const std::vector<int>& leading)
    : symmetric_(symmetry == Symmetry::symmetric), order_is_fixed_(!leading.empty()) {
  Entries<double> entries;
  for (Index i = 0; i < matrix.rows(); ++i) entries.emplace_back(i, i, 0);
  for_each_entry(matrix, [&](Index i, Index j, double entry) {
    entries.emplace_back(i, j, entry);
    if (!symmetric_) entries.emplace_back(j, i, 0);
  });
  matrix_ = assemble(matrix.rows(), matrix.cols(), entries);
  if (!symmetric_) mirror_ = transposed(matrix_);
  whole_order_ = order_is_fixed_ ? order_after(matrix_, leading) : fill_reducing_order(matrix_);
}

bool SparseFactor::plan(const Vector<double>& shift, double most_work) {
  planned_ = planned_ && ((shift.array() == 0) == (shift_.array() == 0)).all();
  shift_ = shift;
  if (planned_) return work_ <= most_work;
  supernodes_.reset();
  elimination_.order.clear();
  double stored = 0;
  for (const int line : whole_order_) {
    if (shift[line] == 0) continue;
    elimination_.order.push_back(line);
    stored += matrix_.outerIndexPtr()[line + 1] - matrix_.outerIndexPtr()[line];
  }
  // An order of the submatrix's own has less fill, but finding it costs about this much.
  const double reordering = 100 * stored;
  const double most_multiplications = symmetric_ ? most_gain_of_panels * most_work : most_work;
  double multiplications = analyze(order_is_fixed_ ? most_multiplications : 2 * reordering);
  work_ = 0;
  if (!order_is_fixed_ && multiplications > 2 * reordering) {
    reorder();
    work_ = reordering;
    multiplications = analyze(most_multiplications);
  }
  planned_ = multiplications <= most_multiplications;
  const auto entries = static_cast<double>(elimination_.starts.back());
  if (planned_ && symmetric_ && multiplications > least_work_for_panels * entries) {
    work_ += supernodes_.emplace(matrix_, elimination_).work() + (order_is_fixed_ ? 2 : 8) * entries;
  } else {
    work_ += multiplications + 12 * entries;
  }
  work_ += 12 * stored + 40 * static_cast<double>(elimination_.order.size());
  return planned_ && work_ <= most_work;
}

bool SparseFactor::factorize(const Vector<double>& shift, double most_work) {
  if (!plan(shift, most_work)) return false;
  supernodes_ ? supernodes_->eliminate(matrix_, elimination_, shift_) : eliminate();
  return true;
}

double SparseFactor::solve_work() const {
  return 2 * static_cast<double>(elimination_.starts.back()) + 15 * static_cast<double>(elimination_.order.size());
}

void SparseFactor::reorder() {
  const auto size = std::ssize(elimination_.order);
  Entries<double> entries;
  for (Index k = 0; k < size; ++k) {
    for_each_in_column(matrix_, elimination_.order[k], [&](Index line, double) {
      if (elimination_.position[line] >= k && elimination_.position[line] != Elimination::not_kept)
        entries.emplace_back(elimination_.position[line], k, 1);
    });
  }
  std::vector<int> order = fill_reducing_order(assemble(size, size, entries));
  for (int& line : order) line = elimination_.order[line];
  elimination_.order = std::move(order);
}

/// Row k of L holds the tree's paths from the matrix's entries in that row up to k. Returns the multiplications.
double SparseFactor::analyze(double most_work) {
  const auto size = elimination_.size();
  elimination_.position.assign(matrix_.rows(), Elimination::not_kept);
  for (int k = 0; k < size; ++k) elimination_.position[elimination_.order[k]] = k;
  elimination_.parent.assign(size, -1);
  elimination_.starts.assign(size + 1, 0);
  std::vector<int> seen(size, -1);
  double work = 0;
  for (int k = 0; k < size && work <= most_work; ++k) {
    std::size_t updates = 0;
    for_each_in_column(matrix_, elimination_.order[k], [&](Index line, double) {
      for (int i = elimination_.position[line]; i < k && seen[i] != k; i = elimination_.parent[i]) {
        if (elimination_.parent[i] < 0) elimination_.parent[i] = k;
        seen[i] = k;
        updates += ++elimination_.starts[i + 1];
      }
    });
    work += static_cast<double>(symmetric_ ? updates : 2 * updates);
  }
  std::partial_sum(elimination_.starts.begin(), elimination_.starts.end(), elimination_.starts.begin());
  return work;
}

/// Row k of L and column k of U come from sparse triangular solves with what is already there.
void SparseFactor::eliminate() {
  const auto size = elimination_.size();
  rows_.resize(elimination_.starts.back());
  lower_.resize(elimination_.starts.back());
  upper_.resize(symmetric_ ? 0 : elimination_.starts.back());
  pivots_.resize(size);
  std::vector<std::size_t> ends(elimination_.starts);
  std::vector<int> seen(size, -1);
  std::vector<int> reach(size);
  std::vector<double> column(size);
  std::vector<double> row(size);
  for (int k = 0; k < size; ++k) {
    const int line = elimination_.order[k];
    int top = size;
    for (int p = matrix_.outerIndexPtr()[line]; p < matrix_.outerIndexPtr()[line + 1]; ++p) {
      int i = elimination_.position[matrix_.innerIndexPtr()[p]];
      if (i > k) continue;
      column[i] = matrix_.valuePtr()[p];
      if (!symmetric_) row[i] = mirror_.valuePtr()[p];
      int length = 0;
      for (; i < k && seen[i] != k; i = elimination_.parent[i]) {
        seen[i] = k;
        reach[length++] = i;
      }
      while (length > 0) reach[--top] = reach[--length];
    }
    double pivot = std::exchange(column[k], 0) + shift_[line];
    row[k] = 0;
    for (; top < size; ++top) {
      const int i = reach[top];
      const std::size_t end = ends[i]++;
      const double above = std::exchange(column[i], 0);
      const double beside = symmetric_ ? above : std::exchange(row[i], 0);
      for (std::size_t p = elimination_.starts[i]; p < end; ++p) column[rows_[p]] -= lower_[p] * above;
      if (!symmetric_) {
        for (std::size_t p = elimination_.starts[i]; p < end; ++p) row[rows_[p]] -= upper_[p] * beside;
        upper_[end] = above / pivots_[i];
      }
      rows_[end] = k;
      lower_[end] = beside / pivots_[i];
      pivot -= lower_[end] * above;
    }
    pivots_[k] = restored_pivot(pivot, shift_[line]);
  }
}

void SparseFactor::substitute(Vector<double>& values) const {
  if (supernodes_) return supernodes_->substitute(values);
  const std::vector<double>& upper = symmetric_ ? lower_ : upper_;
  for (Index i = 0; i < values.size(); ++i) {
    const double known = values[i];
    for (std::size_t p = elimination_.starts[i]; p < elimination_.starts[i + 1]; ++p)
      values[rows_[p]] -= lower_[p] * known;
  }
  for (Index i = values.size() - 1; i >= 0; --i) {
    double sum = values[i] / pivots_[i];
    for (std::size_t p = elimination_.starts[i]; p < elimination_.starts[i + 1]; ++p)
      sum -= upper[p] * values[rows_[p]];
    values[i] = sum;
  }
}

Vector<double> SparseFactor::solve(const Vector<double>& right, int refinements) const {
  const SparseMatrix<double>& by_rows = symmetric_ ? matrix_ : mirror_;
  Vector<double> solution = Vector<double>::Zero(right.size());
  Vector<double> rest(elimination_.order.size());
  for (int round = 0; round <= refinements; ++round) {
    for (Index k = 0; k < rest.size(); ++k) {
      const int line = elimination_.order[k];
      rest[k] = right[line] - shift_[line] * solution[line];
      if (round > 0) for_each_in_column(by_rows, line, [&](Index j, double entry) { rest[k] -= entry * solution[j]; });
    }
    substitute(rest);
    for (Index k = 0; k < rest.size(); ++k) solution[elimination_.order[k]] += rest[k];
  }
  return solution;
}

}  // namespace halpern::detail
