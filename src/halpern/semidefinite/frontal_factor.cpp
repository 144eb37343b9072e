#include "halpern/semidefinite/frontal_factor.hpp"

#include "halpern/refine/block_update.hpp"
#include "halpern/semidefinite/dense_factor.hpp"

namespace halpern::detail::semidefinite {

FrontalFactor::FrontalFactor(const AffineProgram& program) : fronts_(program.groups.size()) {
  std::vector<std::size_t> last(program.unknowns);
  for (std::size_t k = 0; k < fronts_.size(); ++k) {
    for (const int unknown : program.groups[k].unknowns) last[unknown] = k;
  }
  std::vector<int> left, place(program.unknowns);
  for (std::size_t k = 0; k < fronts_.size(); ++k) {
    Front& front = fronts_[k];
    const std::vector<int>& own = program.groups[k].unknowns;
    front.unknowns = left;
    front.unknowns.insert(front.unknowns.end(), own.begin(), own.end());
    std::ranges::sort(front.unknowns, {}, [&](int unknown) { return std::pair(last[unknown] > k, -unknown); });
    front.unknowns.erase(std::unique(front.unknowns.begin(), front.unknowns.end()), front.unknowns.end());
    front.width = std::ranges::count_if(front.unknowns, [&](int unknown) { return last[unknown] == k; });
    for (int i = 0; i < std::ssize(front.unknowns); ++i) place[front.unknowns[i]] = i;
    for (const int unknown : own) front.of_group.push_back(place[unknown]);
    for (const int unknown : left) front.of_previous.push_back(place[unknown]);
    left.assign(front.unknowns.begin() + front.width, front.unknowns.end());
    front.entries.resize(square(front.unknowns.size()) + BlockUpdate::overrun);
    front.pivots.resize(front.width);
  }
}

void FrontalFactor::factorize(const std::vector<Matrix<double>>& parts, double shift) {
  const double* corner = nullptr;
  Index corner_stride = 0;
  for (std::size_t k = 0; k < fronts_.size(); ++k) {
    Front& front = fronts_[k];
    const Index height = std::ssize(front.unknowns);
    std::ranges::fill(front.entries, 0.0);
    const auto add = [&](const double* lower, Index stride, const std::vector<int>& places) {
      for (Index j = 0; j < std::ssize(places); ++j) {
        for (Index i = j; i < std::ssize(places); ++i) {
          const auto [column, row] = std::minmax(places[i], places[j]);
          front.entries[column * height + row] += lower[j * stride + i];
        }
      }
    };
    add(corner, corner_stride, front.of_previous);
    add(parts[k].data(), parts[k].rows(), front.of_group);
    for (Index j = 0; j < front.width; ++j) front.entries[j * (height + 1)] += shift;
    double* rest = front.entries.data() + front.width * (height + 1);
    factorize_columns({front.entries.data(), rest, height}, height, front.width, front.pivots.data());
    corner = rest;
    corner_stride = height;
  }
}

Vector<double> FrontalFactor::solve(Vector<double> values) const {
  std::vector<double> gathered;
  const auto pass = [&](const Front& front, auto substitute) {
    if (front.width == 0) return;
    gathered.clear();
    for (const int unknown : front.unknowns) gathered.push_back(values[unknown]);
    substitute(Trapezium{front.entries.data(), std::ssize(gathered), front.width}, gathered.data());
    for (std::size_t i = 0; i < gathered.size(); ++i) values[front.unknowns[i]] = gathered[i];
  };
  for (const Front& front : fronts_) {
    pass(front, substitute_forward);
    for (Index j = 0; j < front.width; ++j) values[front.unknowns[j]] /= front.pivots[j];
  }
  std::for_each(fronts_.rbegin(), fronts_.rend(), [&](const Front& front) { pass(front, substitute_backward); });
  return values;
}

}  // namespace halpern::detail::semidefinite
