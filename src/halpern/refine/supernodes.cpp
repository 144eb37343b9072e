#include "halpern/refine/supernodes.hpp"

#include <numeric>

#include "halpern/linear/entries.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/refine/block_update.hpp"

namespace halpern::detail {
namespace {

/// Measured: a dense multiplication takes a twelfth of a sparse one, and starting a block some forty.
double block_work(double rows, double columns, double depth) { return 40 + rows * (1 + columns * (0.5 + depth / 12)); }

}  // namespace

Supernodes::Supernodes(const SparseMatrix<double>& matrix, const Elimination& elimination)
    : pivots_(elimination.size()), place_(elimination.size()), counting_(elimination.size()) {
  std::iota(counting_.begin(), counting_.end(), 0);
  group_columns(elimination);
  std::vector<int> owner;
  for (int p = 0; p < std::ssize(panels_); ++p) owner.insert(owner.end(), panels_[p].width, p);
  find_rows(matrix, elimination, owner);
  find_overlaps(owner);
}

/// A column's rows are among its parent's, so a chain in the tree can share the rows of its last column. Heuristic: it
/// does so while at most a fifth of the panel is zeros.
void Supernodes::group_columns(const Elimination& elimination) {
  double entries = 0;
  for (int k = 0; k < elimination.size(); ++k) {
    const int count = elimination.count(k);
    const auto joins = [&](const Panel& last) {
      const double stored = (last.width + 1.0) * (count + 1 + last.width / 2.0);
      return last.width < BlockUpdate::most_depth && entries + count + 1 >= 0.8 * stored;
    };
    if (k == 0 || elimination.parent[k - 1] != k || !joins(panels_.back())) {
      panels_.push_back({.first_column = k});
      entries = 0;
    }
    entries += count + 1;
    panels_.back().height = ++panels_.back().width + count;
  }
  for (std::size_t p = 1; p < panels_.size(); ++p) {
    const Panel& last = panels_[p - 1];
    panels_[p].rows = last.rows + last.height;
    panels_[p].values = last.values + static_cast<std::size_t>(last.height) * last.width;
  }
}

void Supernodes::find_rows(const SparseMatrix<double>& matrix, const Elimination& elimination,
                           const std::vector<int>& owner) {
  rows_.resize(panels_.back().rows + panels_.back().height);
  std::vector<int> found(panels_.size());
  std::vector<int> seen(panels_.size(), -1);
  const auto add = [&](int p, int row) {
    seen[p] = row;
    rows_[panels_[p].rows + found[p]++] = row;
  };
  const auto parent = [&](const Panel& panel) {
    return owner[elimination.parent[panel.first_column + panel.width - 1]];
  };
  for (int k = 0; k < elimination.size(); ++k) {
    add(owner[k], k);
    for_each_in_column(matrix, elimination.order[k], [&](Index line, double) {
      if (elimination.position[line] >= k) return;
      for (int p = owner[elimination.position[line]]; seen[p] != k; p = parent(panels_[p])) add(p, k);
    });
  }
}

void Supernodes::find_overlaps(const std::vector<int>& owner) {
  const auto for_each_overlap = [&](auto visit) {
    for (int p = 0; p < std::ssize(panels_); ++p) {
      const int* rows = &rows_[panels_[p].rows];
      for (int first = panels_[p].width, end = first; first < panels_[p].height; first = end) {
        while (end < panels_[p].height && owner[rows[end]] == owner[rows[first]]) ++end;
        visit(panels_[owner[rows[first]]], Overlap{p, first, end});
      }
    }
  };
  for_each_overlap([&](Panel& later, const Overlap& overlap) {
    const Panel& earlier = panels_[overlap.panel];
    ++later.overlaps_end;
    later.update_work += block_work(earlier.height - overlap.first, overlap.end - overlap.first, earlier.width) -
                         (earlier.width == 1 ? 30 : 0);
  });
  std::size_t total = 0;
  for (Panel& panel : panels_) {
    panel.overlaps = total;
    total += std::exchange(panel.overlaps_end, total);
    work_ += panel.update_work + panel.height * (panel.width * (3 + panel.width / 16.0));
  }
  overlaps_.resize(total);
  for_each_overlap([&](Panel& later, const Overlap& overlap) { overlaps_[later.overlaps_end++] = overlap; });
}

void Supernodes::eliminate(const SparseMatrix<double>& matrix, const Elimination& elimination,
                           const Vector<double>& shift) {
  const Panel& last = panels_.back();
  values_.resize(last.values + static_cast<std::size_t>(last.height) * last.width + BlockUpdate::overrun);
  for (const Panel& panel : panels_) {
    for (int i = 0; i < panel.height; ++i) place_[rows_[panel.rows + i]] = i;
    double* column = &values_[panel.values];
    for (int k = panel.first_column; k < panel.first_column + panel.width; ++k, column += panel.height) {
      std::fill_n(column, panel.height, 0.0);
      for_each_in_column(matrix, elimination.order[k], [&](Index line, double entry) {
        const int i = elimination.position[line];
        if (i >= k && i != Elimination::not_kept) column[place_[i]] = entry;
      });
    }
    if (panel.overlaps < panel.overlaps_end) {
      share_range(panel.height, panel.height < 2 * BlockUpdate::most_depth ? 0 : panel.update_work,
                  [&](Index first, Index end) { update(panel, static_cast<int>(first), static_cast<int>(end)); });
    }
    factorize(panel, elimination, shift);
  }
}

void Supernodes::update(const Panel& panel, int first, int end) {
  double* target = &values_[panel.values];
  std::vector<int> places;
  std::array<int, BlockUpdate::most_depth> columns{};
  for (std::size_t o = panel.overlaps; o < panel.overlaps_end; ++o) {
    const Overlap& overlap = overlaps_[o];
    const Panel& earlier = panels_[overlap.panel];
    const int* rows = &rows_[earlier.rows];
    const double* values = &values_[earlier.values];
    const auto first_at = [&](int place) {
      return static_cast<int>(std::lower_bound(rows + overlap.first, rows + earlier.height, rows_[panel.rows + place]) -
                              rows);
    };
    const int top = first == 0 ? overlap.first : first_at(first);
    const int bottom = end == panel.height ? earlier.height : first_at(end);
    if (earlier.width == 1 && earlier.height - overlap.first < 32) {
      for (int j = overlap.first; j < overlap.end; ++j) {
        double* column = target + Index{rows[j] - panel.first_column} * panel.height;
        const double weight = pivots_[earlier.first_column] * values[j];
        for (int i = std::max(top, j); i < bottom; ++i) column[place_[rows[i]]] -= values[i] * weight;
      }
    } else if (top < bottom) {
      places.resize(panel.height);
      for (int i = top; i < bottom; ++i) places[i - top] = place_[rows[i]];
      for (int j = overlap.first; j < overlap.end; ++j) columns[j - overlap.first] = rows[j] - panel.first_column;
      subtract_block({values + top, values + overlap.first, earlier.height, &pivots_[earlier.first_column],
                      bottom - top, overlap.end - overlap.first, earlier.width, target, panel.height, places.data(),
                      columns.data()});
    }
  }
}

void Supernodes::factorize(const Panel& panel, const Elimination& elimination, const Vector<double>& shift) {
  constexpr int together = 4;
  double* values = &values_[panel.values];
  double* pivots = &pivots_[panel.first_column];
  const auto from_row = [&](int i, int j) {
    return Eigen::Map<Vector<double>>(values + Index{j} * panel.height + i, panel.height - i);
  };
  for (int j = 0; j < panel.width; ++j) {
    if (j > 0 && j % together == 0) {
      subtract_block({values + j, values + j, panel.height, pivots, panel.height - j,
                      std::min(together, panel.width - j), j, values, panel.height, &counting_[j], &counting_[j]});
    }
    for (int k = j - j % together; k < j; ++k) from_row(j, j) -= (pivots[k] * from_row(j, k)[0]) * from_row(j, k);
    const double own_shift = shift[elimination.order[panel.first_column + j]];
    pivots[j] = restored_pivot(from_row(j, j)[0] + own_shift, own_shift);
    from_row(j, j) *= 1 / pivots[j];
  }
}

/// A wide panel's rows are gathered once, and then serve all its columns.
void Supernodes::substitute(Vector<double>& values) const {
  Vector<double> gathered(values.size());
  const auto below = [&](const Panel& panel, int j) {
    return Eigen::Map<const Vector<double>>(&values_[panel.values + Index{j} * panel.height + j + 1],
                                            panel.height - j - 1);
  };
  for (const Panel& panel : panels_) {
    const int* rows = &rows_[panel.rows];
    if (panel.width == 1) {
      const double known = values[panel.first_column];
      for (int i = 1; i < panel.height; ++i) values[rows[i]] -= values_[panel.values + i] * known;
      continue;
    }
    for (int i = 0; i < panel.height; ++i) gathered[i] = values[rows[i]];
    for (int j = 0; j < panel.width; ++j)
      gathered.segment(j + 1, panel.height - j - 1) -= gathered[j] * below(panel, j);
    for (int i = 0; i < panel.height; ++i) values[rows[i]] = gathered[i];
  }
  values.array() /= as_vector<double>(pivots_).array();
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    const int* rows = &rows_[panel->rows];
    if (panel->width == 1) {
      double sum = 0;
      for (int i = 1; i < panel->height; ++i) sum += values_[panel->values + i] * values[rows[i]];
      values[panel->first_column] -= sum;
      continue;
    }
    for (int i = 0; i < panel->height; ++i) gathered[i] = values[rows[i]];
    for (int j = panel->width - 1; j >= 0; --j) {
      gathered[j] -= below(*panel, j).dot(gathered.segment(j + 1, panel->height - j - 1));
      values[rows[j]] = gathered[j];
    }
  }
}

}  // namespace halpern::detail
