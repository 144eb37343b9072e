#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <random>

#include "bench/kernels/plain_loops.hpp"

namespace plain {

template <class T>
T step_size(const Parameters& parameters, const T& shifted) {
  using std::sqrt;
  return 1 / (parameters.H * (parameters.storm ? sqrt(shifted) : sqrt(shifted * sqrt(shifted))));
}

template <class T>
class Game {
 public:
  using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

  Game(const double* payoff, long size, const Parameters& parameters)
      : n_(size),
        parameters_(parameters),
        payoff_(Eigen::Map<const Eigen::MatrixXd>(payoff, size, size).cast<T>()),
        transposed_(payoff_.transpose()),
        start_(Vector::Constant(2 * size, T(1) / size)),
        z_(start_),
        previous_(start_),
        v_(Vector::Zero(2 * size)),
        sorted_(size),
        action_(0, size - 1) {}

  std::vector<double> operator()(long steps) {
    for (long k = 0; k < steps; ++k) step();
    std::vector<double> point;
    for (const T& value : z_) point.push_back(static_cast<double>(value));
    return point;
  }

 private:
  void step() {
    const long row = action_(random_);
    const long column = action_(random_);
    const T shifted = T(t_) + parameters_.a;
    const T beta = parameters_.a / shifted;
    const T eta = step_size(parameters_, shifted);
    if (parameters_.storm && t_ > 0) {
      const T keep = 1 - parameters_.c / shifted;
      v_.head(n_) =
          keep * v_.head(n_) - T(n_ * (z_[n_ + column] - keep * previous_[n_ + column])) * payoff_.col(column);
      v_.tail(n_) = keep * v_.tail(n_) + T(n_ * (z_[row] - keep * previous_[row])) * transposed_.col(row);
    } else {
      v_.head(n_) = T(-n_ * z_[n_ + column]) * payoff_.col(column);
      v_.tail(n_) = T(n_ * z_[row]) * transposed_.col(row);
    }
    z_.swap(previous_);
    z_ = T(1 - beta) * previous_ + beta * start_ - eta * v_;
    project(0);
    project(n_);
    ++t_;
  }

  void project(long first) {
    sorted_ = z_.segment(first, n_);
    std::sort(sorted_.begin(), sorted_.end(), std::greater<>());
    T sum = sorted_[0] - 1;
    long count = 1;
    while (count < n_ && sorted_[count] * count > sum) sum += sorted_[count++];
    z_.segment(first, n_) = (z_.segment(first, n_).array() - T(sum / count)).max(T(0));
  }

  long n_;
  Parameters parameters_;
  Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic> payoff_;
  Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic> transposed_;
  Vector start_;
  Vector z_;
  Vector previous_;
  Vector v_;
  Vector sorted_;
  std::mt19937_64 random_;
  std::uniform_int_distribution<long> action_;
  long t_ = 0;
};

}  // namespace plain
