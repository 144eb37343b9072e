#include "halpern/certificates/nelder_mead.hpp"

#include <algorithm>
#include <cmath>

namespace halpern::detail {

Coordinates nelder_mead(const std::function<double(const Coordinates&)>& function, const Coordinates& start,
                        double first_step) {
  constexpr int most_iterations = 200;
  constexpr double resolution = 0.005;
  struct Vertex {
    Coordinates point;
    double value;
  };
  const std::size_t size = start.size();
  const auto along = [&](const Coordinates& from, const Coordinates& to, double fraction) {
    Coordinates point(size);
    for (std::size_t i = 0; i < size; ++i) point[i] = std::lerp(from[i], to[i], fraction);
    return Vertex{point, function(point)};
  };

  std::vector<Vertex> simplex{{start, function(start)}};
  for (std::size_t i = 0; i < size; ++i) {
    Coordinates point = start;
    point[i] += first_step;
    simplex.push_back({point, function(point)});
  }

  for (int iteration = 0;; ++iteration) {
    std::ranges::stable_sort(simplex, {}, &Vertex::value);
    const Vertex& best = simplex.front();
    Vertex& worst = simplex.back();
    Coordinates centre(size);
    double width = 0;
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < size; ++i) {
        centre[i] += simplex[j].point[i] / static_cast<double>(size);
        width = std::max(width, std::abs(simplex[j + 1].point[i] - best.point[i]));
      }
    }
    if (width < resolution || iteration == most_iterations) return best.point;

    const Vertex reflected = along(worst.point, centre, 2);
    if (reflected.value < best.value) {
      const Vertex expanded = along(worst.point, centre, 3);
      worst = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[size - 1].value) {
      worst = reflected;
    } else if (const Vertex inner = along(worst.point, centre, reflected.value < worst.value ? 1.5 : 0.5);
               inner.value < std::min(worst.value, reflected.value)) {
      worst = inner;
    } else {
      for (std::size_t j = 1; j <= size; ++j) simplex[j] = along(best.point, simplex[j].point, 0.5);
    }
  }
}

}  // namespace halpern::detail
