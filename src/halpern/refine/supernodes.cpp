#include "halpern/refine/supernodes.hpp"

#include <numeric>

#include "halpern/linear/entries.hpp"
#include "halpern/refine/block_update.hpp"

namespace halpern::detail {
namespace {

/// Measured: a dense multiplication takes a twelfth of a sparse one, and starting a block some forty.
double block_work(double rows, double columns, double depth) { return 40 + rows * (1 + columns * (0.5 + depth / 12)); }

/// Plain loops are quicker for it than a block.
bool is_short_column(int height, int width) { return width == 1 && height < 32; }

/// A block is read beyond its end, and that must not be where another thread writes.
std::size_t panel_room(int height, int width) {
  return static_cast<std::size_t>(height) * width + (is_short_column(height, width) ? 0 : BlockUpdate::overrun);
}

}  // namespace

Supernodes::Supernodes(const SparseMatrix<double>& matrix, const Elimination& elimination)
    : pivots_(elimination.size()), counting_(elimination.size()) {
  std::iota(counting_.begin(), counting_.end(), 0);
  group_columns(elimination);
  std::vector<int> owner;
  for (int p = 0; p < std::ssize(panels_); ++p) owner.insert(owner.end(), panels_[p].width, p);
  find_rows(matrix, elimination, owner);
  find_overlaps(owner);
  form_jobs();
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
    panels_[p].values = last.values + panel_room(last.height, last.width);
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
    later.work += block_work(earlier.height - overlap.first, overlap.end - overlap.first, earlier.width) -
                  (earlier.width == 1 ? 30 : 0);
  });
  std::size_t total = 0;
  for (Panel& panel : panels_) {
    panel.overlaps = total;
    total += std::exchange(panel.overlaps_end, total);
    panel.work += panel.height * (panel.width * (3 + panel.width / 16.0));
    work_ += panel.work;
  }
  overlaps_.resize(total);
  for_each_overlap([&](Panel& later, const Overlap& overlap) { overlaps_[later.overlaps_end++] = overlap; });
}

void Supernodes::form_jobs() {
  constexpr double least_work_of_a_job = 3e4;
  double work = least_work_of_a_job;
  for (int p = 0; p < std::ssize(panels_); ++p) {
    if (work + panels_[p].work >= least_work_of_a_job) {
      job_starts_.push_back(p);
      work = 0;
    }
    work += panels_[p].work;
    panels_[p].job = static_cast<int>(job_starts_.size()) - 1;
  }
  job_starts_.push_back(static_cast<int>(panels_.size()));
}

/// A panel takes its updates in order, so it can begin with the early ones while another thread is at the last.
void Supernodes::eliminate(const SparseMatrix<double>& matrix, const Elimination& elimination,
                           const Vector<double>& shift) {
  const Panel& last = panels_.back();
  values_.resize(last.values + panel_room(last.height, last.width));
  const auto load = [&](const Panel& panel, std::vector<int>& place) {
    for (int i = 0; i < panel.height; ++i) place[rows_[panel.rows + i]] = i;
    double* column = &values_[panel.values];
    for (int k = panel.first_column; k < panel.first_column + panel.width; ++k, column += panel.height) {
      std::fill_n(column, panel.height, 0.0);
      for_each_in_column(matrix, elimination.order[k], [&](Index line, double entry) {
        const int i = elimination.position[line];
        if (i >= k && i != Elimination::not_kept) column[place[i]] = entry;
      });
    }
  };
  // Threads that wait for each other pay only for much more work than ranges that do not.
  constexpr double worth_of_waiting_work = 1.0 / 32;
  Pipeline pipeline(last.job + 1);
  share_range(last.job + 1, worth_of_waiting_work * work_, [&](Index, Index) {
    Places places{std::vector<int>(pivots_.size()), std::vector<int>(pivots_.size())};
    pipeline.serve([&](int job) {
      for (int p = job_starts_[job]; p < job_starts_[job + 1]; ++p) {
        load(panels_[p], places.of_row);
        update(panels_[p], places, pipeline);
        factorize(panels_[p], elimination, shift);
      }
    });
  });
}

void Supernodes::update(const Panel& panel, Places& places, const Pipeline& pipeline) {
  double* target = &values_[panel.values];
  const int* place = places.of_row.data();
  for (std::size_t o = panel.overlaps; o < panel.overlaps_end; ++o) {
    const auto [source, first, end] = overlaps_[o];
    const Panel& earlier = panels_[source];
    if (earlier.job != panel.job) pipeline.wait_for(earlier.job);
    const int* rows = &rows_[earlier.rows];
    const double* values = &values_[earlier.values];
    if (is_short_column(earlier.height - first, earlier.width)) {
      for (int j = first; j < end; ++j) {
        double* column = target + Index{rows[j] - panel.first_column} * panel.height;
        const double weight = pivots_[earlier.first_column] * values[j];
        for (int i = j; i < earlier.height; ++i) column[place[rows[i]]] -= values[i] * weight;
      }
    } else {
      int* gathered = places.of_overlap.data();
      for (int i = first; i < earlier.height; ++i) gathered[i - first] = place[rows[i]];
      subtract_block({values + first, values + first, earlier.height, &pivots_[earlier.first_column],
                      earlier.height - first, end - first, earlier.width, target, panel.height, gathered, gathered});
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
  for (const Panel& panel : panels_) {
    const int* rows = &rows_[panel.rows];
    if (panel.width == 1) {
      const double known = values[panel.first_column];
      for (int i = 1; i < panel.height; ++i) values[rows[i]] -= values_[panel.values + i] * known;
      continue;
    }
    for (int i = 0; i < panel.height; ++i) gathered[i] = values[rows[i]];
    substitute_forward({&values_[panel.values], panel.height, panel.width}, gathered.data());
    for (int i = 0; i < panel.height; ++i) values[rows[i]] = gathered[i];
  }
  values.array() /= as_vector<double>(pivots_).array();
  for (std::size_t p = panels_.size(); p-- > 0;) {
    const Panel& panel = panels_[p];
    const int* rows = &rows_[panel.rows];
    if (panel.width == 1) {
      double sum = 0;
      for (int i = 1; i < panel.height; ++i) sum += values_[panel.values + i] * values[rows[i]];
      values[panel.first_column] -= sum;
      continue;
    }
    for (int i = 0; i < panel.height; ++i) gathered[i] = values[rows[i]];
    substitute_backward({&values_[panel.values], panel.height, panel.width}, gathered.data());
    values.segment(panel.first_column, panel.width) = gathered.head(panel.width);
  }
}

}  // namespace halpern::detail
