#pragma once

#include "halpern/parallel/team.hpp"
#include "halpern/refine/elimination.hpp"

namespace halpern::detail {

/// L D Lᵀ for a factor with much fill. Neighbouring columns that have nearly the same rows are stored as one dense
/// panel, so that most of the work is products of dense blocks. Any number of threads gives the same bits.
class Supernodes {
 public:
  Supernodes(const SparseMatrix<double>& matrix, const Elimination& elimination);

  /// The time that `eliminate` takes, in multiplications of sparse entries.
  [[nodiscard]] double work() const { return work_; }
  /// Of the same matrix and order, plus the shift.
  void eliminate(const SparseMatrix<double>& matrix, const Elimination& elimination, const Vector<double>& shift);
  void substitute(Vector<double>& values) const;

 private:
  /// The rows [first, end) of an earlier panel, which are columns of a later one.
  struct Overlap {
    int panel;
    int first;
    int end;
  };

  struct Panel {
    int first_column = 0;
    int width = 0;
    int height = 0;  ///< its own columns are its first rows
    int job = 0;
    std::size_t rows = 0;
    std::size_t values = 0;
    std::size_t overlaps = 0;
    std::size_t overlaps_end = 0;
    double work = 0;
  };

  /// A thread's own room.
  struct Places {
    std::vector<int> of_row;      ///< within the panel at hand
    std::vector<int> of_overlap;  ///< the same, for the rows of an earlier panel
  };

  void group_columns(const Elimination& elimination);
  void find_rows(const SparseMatrix<double>& matrix, const Elimination& elimination, const std::vector<int>& owner);
  void find_overlaps(const std::vector<int>& owner);
  void form_jobs();
  /// Subtracts what the earlier panels add to this one.
  void update(const Panel& panel, Places& places, const Pipeline& pipeline);
  void factorize(const Panel& panel, const Elimination& elimination, const Vector<double>& shift);

  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<Overlap> overlaps_;
  std::vector<double> values_;
  std::vector<double> pivots_;
  std::vector<int> job_starts_;  // the panels that one thread takes in a row
  std::vector<int> counting_;    // 0, 1, 2, …
  double work_ = 0;
};

}  // namespace halpern::detail
