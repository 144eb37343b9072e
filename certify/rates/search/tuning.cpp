#include "certify/rates/search/tuning.hpp"

#include <fmt/core.h>

#include "halpern/certificates/nelder_mead.hpp"

namespace halpern::detail::rates {
namespace {

/// The constant is flat in κ, so its logarithm counts for less than a parameter's.
constexpr double kappa_unit = 5;
constexpr double most_change = 12;

/// The logarithms of the parameters' changes; and of the last κ and the first, between which they fall in one ratio.
class ShapeTuner {
 public:
  ShapeTuner(const Shape& start, const ShapeTuning& tuning)
      : start_(start), tuning_(tuning), best_{start, infinity<double>()} {}

  TunedShape run() {
    Coordinates point(tuning_.parameters.size());
    if (start_.kappas.back() > 0) point.push_back(log(start_.kappas.back().get_d()) / kappa_unit);
    if (start_.kappas.back() > 0 && tuning_.invariants > 1)
      point.push_back((log(start_.kappas.front().get_d()) + (start_.kappas.size() > 1 ? 0 : 2)) / kappa_unit);
    const auto value = [this](const Coordinates& at) { return estimate_at(at); };
    if (point.empty()) value(point);
    // With many coordinates the simplex can collapse early.
    for (int round = 0; round < (tuning_.parameters.empty() ? 1 : 2) && !point.empty(); ++round)
      point = nelder_mead(value, point, tuning_.parameters.empty() ? -0.1 : 0.15);
    return best_;
  }

 private:
  [[nodiscard]] Shape shape_at(const Coordinates& point) const {
    std::map<std::string, Rational> values;
    auto next = point.begin();
    for (const std::string& name : tuning_.parameters)
      values[name] = short_decimal_near(start_.method().parameters.at(name).get_d() * exp(*next++), 4);
    Shape shape = values.empty() ? start_ : start_.for_method(tuning_.method_with(values));
    if (next == point.end()) return shape;
    shape.kappas.clear();
    for (std::size_t k = 0; k < tuning_.invariants; ++k) {
      const double share = k == 0 ? 0 : static_cast<double>(k) / static_cast<double>(tuning_.invariants - 1);
      const double kappa = exp(kappa_unit * std::lerp(point.back(), *next, share));
      shape.kappas.push_back(short_decimal_near(std::clamp(kappa, 1e-3, shape.largest_kappa()), 3));
    }
    return shape;
  }

  double estimate_at(const Coordinates& point) {
    constexpr double work_of_writing = 3e6;
    const auto is_far = [](double change) { return abs(change) > most_change; };
    if (work_ > tuning_.most_work || std::ranges::any_of(point, is_far)) return infinity<double>();
    work_ += work_of_writing;
    try {
      const Shape shape = shape_at(point);
      const auto [constant, work] = shape.estimate(tuning_.with_head);
      work_ += work;
      // A gain within the solver's tolerance is none.
      if (constant < best_.estimate * (1 - 1e-5)) best_ = {shape, constant};
      tuning_.progress(fmt::format("tuning: the constant is about {:.5g}", best_.estimate));
      return constant;
    } catch (const Unprovable&) {
      return infinity<double>();
    } catch (const InputError&) {
      return infinity<double>();
    }
  }

  const Shape& start_;
  const ShapeTuning& tuning_;
  TunedShape best_;
  double work_ = 0;
};

}  // namespace

TunedShape tuned(const Shape& start, const ShapeTuning& tuning) { return ShapeTuner(start, tuning).run(); }

}  // namespace halpern::detail::rates
