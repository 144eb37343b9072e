#include "bench/kernels/plain_game.hpp"

namespace plain {
namespace {

class Regression {
 public:
  Regression(const double* examples, const double* target, long rows, long features, const Parameters& parameters)
      : parameters_(parameters),
        examples_(examples, features, rows),
        target_(target, rows),
        x_(Eigen::VectorXd::Zero(features)),
        previous_x_(x_),
        vx_(x_),
        y_(target_),
        vy_(Eigen::VectorXd::Zero(rows)),
        previous_y_(y_),
        row_(0, rows - 1) {}

  std::vector<double> operator()(long steps) {
    for (long k = 0; k < steps; ++k) step();
    std::vector<double> point(x_.begin(), x_.end());
    point.insert(point.end(), y_.begin(), y_.end());
    return point;
  }

 private:
  void step() {
    const long i = row_(random_);
    const double shifted = static_cast<double>(t_) + parameters_.a;
    const double beta = parameters_.a / shifted;
    const double eta = step_size(parameters_, shifted);
    const double keep = parameters_.storm && t_ > 0 ? 1 - parameters_.c / shifted : 0;

    double misfit = examples_.col(i).dot(x_) - y_[i];
    if (parameters_.storm) misfit -= keep * (examples_.col(i).dot(previous_x_) - previous_y_[i]);
    const double y_term = misfit + 1.5 * (y_[i] - target_[i] - keep * (previous_y_[i] - target_[i]));
    vx_ = keep * vx_ + misfit * examples_.col(i);
    x_.swap(previous_x_);
    x_ = ((1 - beta) * previous_x_ - eta * vx_).cwiseMax(-1).cwiseMin(1);

    if (parameters_.storm) {
      vy_ *= keep;
      vy_[i] += y_term;
      y_.swap(previous_y_);
      y_ = target_ + ((1 - beta) * (previous_y_ - target_) - eta * vy_).cwiseMax(-0.5).cwiseMin(0.5);
    } else {
      const double touched = target_[i] + std::clamp((1 - beta) * (y_[i] - target_[i]) - eta * y_term, -0.5, 0.5);
      y_ = target_ + ((1 - beta) * (y_ - target_)).cwiseMax(-0.5).cwiseMin(0.5);
      y_[i] = touched;
    }
    ++t_;
  }

  Parameters parameters_;
  Eigen::Map<const Eigen::MatrixXd> examples_;
  Eigen::Map<const Eigen::VectorXd> target_;
  Eigen::VectorXd x_, previous_x_, vx_;
  Eigen::VectorXd y_, vy_, previous_y_;
  std::mt19937_64 random_;
  std::uniform_int_distribution<long> row_;
  long t_ = 0;
};

}  // namespace

Loop game(const double* payoff, long size, const Parameters& parameters) {
  return Game<double>(payoff, size, parameters);
}

Loop regression(const double* examples, const double* target, long rows, long features, const Parameters& parameters) {
  return Regression(examples, target, rows, features, parameters);
}

}  // namespace plain
