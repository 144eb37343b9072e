#pragma once

#include <bit>

#include "halpern/confidence/bounds.hpp"
#include "halpern/methods/run.hpp"

namespace halpern::detail {

/// Hands on another oracle's samples, and adds up those of the last half or more of the run. For a smooth G their mean
/// is G at the mean of their points, so it estimates the residual at no cost in calls. It serves one run.
template <Scalar T>
class WatchedOracle final : public Oracle<T> {
 public:
  explicit WatchedOracle(const Oracle<T>& inner)
      : Oracle<T>(inner.problem()), inner_(&inner), now_{Vector<T>::Zero(inner.problem().size())}, before_(now_) {}

  [[nodiscard]] std::string_view name() const override { return inner_->name(); }
  [[nodiscard]] Constants<T> constants() const override { return inner_->constants(); }
  [[nodiscard]] Sample draw(const RandomKey& key, const Vector<T>& z) const override { return inner_->draw(key, z); }
  [[nodiscard]] std::optional<Index> terms() const override { return inner_->terms(); }

  void evaluate(const Vector<T>& z, const Sample& sample, Vector<T>& estimate) const override {
    inner_->evaluate(z, sample, estimate);
    const std::pair key{sample.key.seed, sample.key.step};
    if (std::exchange(last_key_, key) == key || estimate.size() != z.size()) return;
    // An outlier is cut down as in `adaptive`, or one would hide all the others.
    const T size = norm(estimate);
    const T peak = std::max(now_.peak, before_.peak);
    const T weight = peak > 0 && size > 8 * peak ? T(8 * peak / size) : T(1);
    if (!isfinite(size)) return;
    now_.sum += weight * estimate;
    now_.squares += square<T>(weight * size);
    now_.peak = std::max<T>(now_.peak, weight * size);
    now_.count += 1;
  }

  /// From the samples since the last but one `turn`; nothing if there are none.
  [[nodiscard]] std::optional<Reading<T>> reading(const Vector<T>& z, Steps steps) const {
    const T count = now_.count + before_.count;
    if (count == 0 || !all_finite(z)) return std::nullopt;
    const Vector<T> mean = (now_.sum + before_.sum) / count;
    T residual(0);
    for (const Factor<T>& factor : factors_of(this->problem().regularizer())) {
      // A step as long as the way so far, or a point just off the solution's face would seem far from solving.
      const T gone = norm(as_vector(factor.of(z)) - as_vector(factor.of(this->problem().start())));
      const T size = norm(factor.of(mean));
      const std::optional<T> L = gone > 0 && size > 0 ? finite_or_absent(T(size / gone)) : std::nullopt;
      residual = hypot(residual, residual_with<T>(*factor.r, factor.of(z), factor.of(mean), L));
    }
    const T variance = std::max<T>(T(0), (now_.squares + before_.squares) / count - square(norm(mean)));
    return Reading<T>{steps, residual, sqrt(variance / count)};
  }

  void turn() { before_ = std::exchange(now_, {Vector<T>::Zero(now_.sum.size())}); }

  static constexpr std::size_t saved_vectors = 3;
  void save(std::vector<Vector<T>>& vectors) const {
    Vector<T> numbers(6);
    numbers << now_.squares, now_.peak, now_.count, before_.squares, before_.peak, before_.count;
    vectors.insert(vectors.end(), {now_.sum, before_.sum, numbers});
  }
  void load(std::span<const Vector<T>> saved) {
    for (const int k : {0, 1}) require_size("a sum of samples", saved[k].size(), now_.sum.size());
    require_size("the sums of squares", saved[2].size(), 6);
    now_ = {saved[0], saved[2][0], saved[2][1], saved[2][2]};
    before_ = {saved[1], saved[2][3], saved[2][4], saved[2][5]};
    last_key_.reset();
  }

 private:
  struct Sums {
    Vector<T> sum;
    T squares{};
    T peak{};
    T count{};
  };

  const Oracle<T>* inner_;
  mutable Sums now_;
  Sums before_;
  mutable std::optional<std::pair<std::uint64_t, Steps>> last_key_;
};

/// A run on a problem that is known only by samples. It takes a reading whenever the steps have doubled.
template <Scalar T>
class WatchedRun final : public Run<T> {
 public:
  /// `make(oracle)` gives the run.
  template <class Make>
  WatchedRun(const Oracle<T>& oracle, const Make& make) : oracle_(oracle), run_(make(oracle_)) {}

  void advance(Steps count) override {
    for (const Steps end = steps() + count; steps() < end;) {
      const auto doubled = static_cast<Steps>(std::bit_ceil(static_cast<std::uint64_t>(steps() + 1)));
      run_->advance(std::min(end, doubled) - steps());
      if (steps() < doubled) return;
      if (const auto reading = oracle_.reading(point(), doubled)) history_.push_back(*reading);
      oracle_.turn();
    }
  }

  [[nodiscard]] Vector<T> point() const override { return run_->point(); }
  [[nodiscard]] Steps steps() const override { return run_->steps(); }
  [[nodiscard]] Steps oracle_calls() const override { return run_->oracle_calls(); }
  [[nodiscard]] std::string kernel() const override { return run_->kernel(); }

  [[nodiscard]] Findings<T> findings() const override {
    Findings<T> findings = run_->findings();
    findings.readings = history_;
    if (const auto reading = oracle_.reading(point(), steps())) findings.readings.push_back(*reading);
    return findings;
  }

  /// The method's state, and then the watch's.
  [[nodiscard]] MethodState<T> state() const override {
    MethodState<T> state = run_->state();
    oracle_.save(state.vectors);
    Vector<T>& readings = state.vectors.emplace_back(2 * std::ssize(history_));
    for (Index k = 0; k < std::ssize(history_); ++k) {
      readings[2 * k] = history_[k].residual;
      readings[2 * k + 1] = history_[k].noise;
    }
    state.counts[first_reading] = history_.empty() ? 0 : history_.front().steps;
    return state;
  }

  /// A state may lack the watch's, which then begins anew.
  void restore(const MethodState<T>& state) override {
    MethodState<T> own = state;
    const auto first = own.counts.extract(first_reading);
    WatchedOracle<T> watch = fresh_;
    std::vector<Reading<T>> history;
    if (first && own.vectors.size() > WatchedOracle<T>::saved_vectors + 1) {
      const Vector<T>& readings = state.vectors.back();
      for (Steps at = first.mapped(), k = 0; 2 * k + 1 < readings.size() && at > 0 && at <= most_doubled; at *= 2, ++k)
        history.push_back({at, readings[2 * k], readings[2 * k + 1]});
      own.vectors.resize(own.vectors.size() - WatchedOracle<T>::saved_vectors - 1);
      watch.load(std::span(state.vectors).subspan(own.vectors.size()));
    }
    run_->restore(own);
    oracle_ = std::move(watch);
    history_ = std::move(history);
  }

 private:
  static constexpr const char* first_reading = "steps at the first reading";
  static constexpr Steps most_doubled = Steps{1} << 61;

  WatchedOracle<T> oracle_;
  WatchedOracle<T> fresh_ = oracle_;
  std::unique_ptr<Run<T>> run_;
  std::vector<Reading<T>> history_;
};

}  // namespace halpern::detail
