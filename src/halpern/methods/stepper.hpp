#pragma once

#include <map>

#include "halpern/methods/findings.hpp"
#include "halpern/methods/schedule.hpp"
#include "halpern/problems/problem.hpp"

namespace halpern {

/// All that a method needs to go on from where it is.
template <Scalar T>
struct MethodState {
  Steps steps = 0;
  std::vector<Vector<T>> vectors;  ///< the iterate first; each method says what follows
  std::map<std::string, T, std::less<>> numbers{};
  std::map<std::string, Steps, std::less<>> counts{};
  std::optional<Steps> oracle_calls{};  ///< unless they follow from the steps
  std::string bytes{};                  ///< a state in another number type, as ByteWriter wrote it
};

namespace detail {

/// Throws InputError unless `state` has the fields and the sizes of `model`.
template <Scalar T>
void require_layout(const MethodState<T>& state, const MethodState<T>& model);

}  // namespace detail

/// A method, one step at a time. The sample is an argument, so stepping a copy over each of an oracle's outcomes gives
/// an exact conditional expectation. The oracle must outlive the stepper.
template <Scalar T>
class Stepper {
 public:
  using Number = T;

  virtual ~Stepper() = default;

  /// z_t → z_{t+1}, with ξ_t = sample.
  virtual void step(const Sample& sample) = 0;
  [[nodiscard]] virtual std::unique_ptr<Stepper> clone() const = 0;
  [[nodiscard]] virtual Steps oracle_calls() const { return steps(); }

  /// z_t and t.
  [[nodiscard]] const Vector<T>& point() const { return state_.vectors.front(); }
  [[nodiscard]] Steps steps() const { return state_.steps; }

  /// What a run returns: the point, unless the method keeps an average apart from it.
  [[nodiscard]] virtual Vector<T> returned_point() const { return point(); }
  /// Internal.
  [[nodiscard]] virtual detail::Findings<T> findings() const { return {}; }

  [[nodiscard]] virtual const MethodState<T>& state() const { return state_; }
  /// Throws InputError unless the state has the same fields and sizes as this stepper's.
  virtual void restore(const MethodState<T>& state);

 protected:
  /// The state has so many vectors, each z₀ at first.
  Stepper(const Problem<T>& problem, Schedule<T> schedule, int vectors);
  /// For a method that has no schedule, or judges it for itself.
  Stepper(const Problem<T>& problem, int vectors, Schedule<T> schedule = {});

  [[nodiscard]] const Problem<T>& problem() const { return *problem_; }
  [[nodiscard]] const Schedule<T>& schedule() const { return schedule_; }
  [[nodiscard]] Vector<T>& vector(int which) { return state_.vectors[which]; }
  /// The state's named fields. Each is 0 at first, and must be named in the constructor.
  T& number(std::string_view name) { return field(state_.numbers, name); }
  Steps& count(std::string_view name) { return field(state_.counts, name); }
  void count_step() { ++state_.steps; }
  void set_oracle_calls(Steps calls) { state_.oracle_calls = calls; }

  /// z_{t+1} = prox_{η_t r}((1 − β_t) z_t + β_t z₀ − η_t direction): the line that both algorithms share.
  void anchored_step(const Vector<T>& direction);

 private:
  template <class Fields>
  static auto& field(Fields& fields, std::string_view name) {
    const auto found = fields.find(name);
    return found == fields.end() ? fields[std::string(name)] : found->second;
  }

  const Problem<T>* problem_;
  Schedule<T> schedule_;
  MethodState<T> state_;
};

extern template class Stepper<double>;
extern template class Stepper<BigFloat>;

}  // namespace halpern
