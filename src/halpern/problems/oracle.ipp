#pragma once

#include "halpern/problems/oracle.hpp"

#include "halpern/linear/rounding_up.hpp"
#include "halpern/problems/problem.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern {
namespace detail {

template <Scalar T>
class NoisyOracle final : public Oracle<T> {
 public:
  NoisyOracle(std::unique_ptr<Oracle<T>> inner, const T& sigma)
      : Oracle<T>(inner->problem()),
        inner_(std::move(inner)),
        name_(std::string(inner_->name()) + "+noise"),
        sigma_(sigma),
        deviation_(sigma / sqrt(T(this->problem().size()))) {
    // Noise that is added twice must be independent.
    constexpr int streams = 128;
    const std::string_view suffix = "+noise";
    int earlier = 0;
    for (auto rest = inner_->name(); rest.ends_with(suffix); rest.remove_suffix(suffix.size())) ++earlier;
    if (earlier >= streams) throw InputError("noise can be added to an oracle at most 128 times");
    stream_ = static_cast<std::uint8_t>(streams + earlier);
  }

  [[nodiscard]] std::string_view name() const override { return name_; }

  [[nodiscard]] Constants<T> constants() const override {
    Constants<T> constants = inner_->constants();
    constants.sigma = constants.sigma == 0 ? sigma_ : rounded_up<T>(hypot(constants.sigma, sigma_), 2);
    return constants;
  }

  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override {
    return {.index = inner_->draw(key, z).index, .key = key};
  }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    inner_->evaluate(z, sample, estimate);
    Random random(sample.key, stream_);
    for (T& value : estimate) value += deviation_ * random.normal();
  }

  [[nodiscard]] Overshoots overshoots() const override { return inner_->overshoots(); }

 private:
  std::unique_ptr<Oracle<T>> inner_;
  std::string name_;
  T sigma_;
  T deviation_;
  std::uint8_t stream_ = 0;
};

}  // namespace detail

template <Scalar T>
std::unique_ptr<Oracle<T>> with_noise(std::unique_ptr<Oracle<T>> oracle, const T& sigma) {
  if (!oracle) throw InputError("noise needs an oracle to be added to");
  detail::require_nonnegative("the noise", sigma);
  if (sigma == 0) return oracle;
  return std::make_unique<detail::NoisyOracle<T>>(std::move(oracle), sigma);
}

HALPERN_INSTANCE std::unique_ptr<Oracle<double>> with_noise(std::unique_ptr<Oracle<double>>, const double&);
HALPERN_INSTANCE std::unique_ptr<Oracle<BigFloat>> with_noise(std::unique_ptr<Oracle<BigFloat>>, const BigFloat&);

}  // namespace halpern
