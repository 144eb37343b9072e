#pragma once

#include <any>
#include <functional>

#include "halpern/methods/run.hpp"

namespace halpern {

namespace detail::recurrence {
struct Recurrence;
}

/// How tuning treats a parameter. It multiplies and divides those that are not fixed, and while every run blows up it
/// moves them the safer way.
enum class Tuning { fixed, free, smaller_is_safer, larger_is_safer };

/// Those named a, c, H and power are the ones that ScheduleOptions sets.
struct Parameter {
  std::string name;
  Rational value;  ///< unless another is given
  Tuning tuning = Tuning::free;
  double most = std::numeric_limits<double>::infinity();  ///< tuning stays at or below this
};

template <Scalar T>
using Parameters = std::map<std::string, T, std::less<>>;

/// Where a method's rule comes from.
enum class Provenance {
  source,          ///< its authors' own text
  second_hand,     ///< someone else's statement of it
  reconstruction,  ///< rebuilt from a description
};

struct MethodInfo {
  std::string name;
  std::vector<Parameter> parameters{};
  /// The oracle calls of a step, or 0 if they vary. Calls are counted either way.
  int calls_per_step = 0;
  /// Whether the steps depend on MethodSetup::horizon. A checkpoint then resumes only with the same horizon.
  bool needs_horizon = false;
  Provenance provenance = Provenance::source;
  /// The directions that tuning tries, in order: "H" scales H, and "a/H" scales a and H oppositely. If there are none,
  /// each parameter that is not fixed is one.
  std::vector<std::string> directions{};
  /// For a run without any limit, if the usual number would take too long.
  std::optional<Steps> default_steps{};
  /// If not, `solve` gives it the exact operator.
  bool draws_samples = true;

  // Internal, for a method from a file: its checked form, and what tells its checkpoints from another file's.
  std::shared_ptr<const detail::recurrence::Recurrence> file{};
  std::string fingerprint{};
};

/// What a method is constructed from.
template <Scalar T>
struct MethodSetup {
  const Oracle<T>& oracle;
  Constants<T> constants{};  ///< with those that the user stated
  Parameters<T> parameters{};
  Steps horizon = 0;                   ///< the run takes at most so many steps
  std::optional<Steps> call_budget{};  ///< and, in a comparison, so many oracle calls
  Rational mu = 0;                     ///< see SolveOptions
  Rational rho = 0;

  [[nodiscard]] const T& operator[](std::string_view name) const {
    const auto found = parameters.find(name);
    if (found == parameters.end()) throw InputError("the method has no parameter '" + std::string(name) + "'");
    return found->second;
  }

  /// Present if a, H and power are among the parameters.
  [[nodiscard]] std::optional<Schedule<T>> schedule() const {
    if (!parameters.contains("a") || !parameters.contains("H") || !parameters.contains("power")) return std::nullopt;
    return Schedule<T>{(*this)["a"], parameters.contains("c") ? (*this)["c"] : T(0), (*this)["H"], (*this)["power"]};
  }
};

namespace detail {

/// The parameters leave a step without meaning. Tuning takes that as a run that has blown up.
struct UndefinedStep : InputError {
  using InputError::InputError;
};

template <Scalar T>
struct MethodCode {
  std::function<std::unique_ptr<Stepper<T>>(const MethodSetup<T>&)> stepper{};
  // The others may be null.
  std::function<std::string(const Oracle<T>&)> why_not{};
  std::function<void(MethodSetup<T>&, const Parameters<T>& given)> choose_defaults{};
  std::function<std::unique_ptr<Run<T>>(const MethodSetup<T>&, const RandomKey&)> tuned_run{};
};

}  // namespace detail

/// A method in the form that SolveOptions and CompareOptions take. See define_method and read_method.
class MethodDefinition {
 public:
  template <Scalar T>
  MethodDefinition(MethodInfo info, const detail::MethodCode<T>& code) : info_(std::move(info)) {
    add(code);
  }

  /// Internal: the same method for a further number type.
  template <Scalar T>
  void add(const detail::MethodCode<T>& code) {
    codes_.emplace_back(code);
  }

  [[nodiscard]] const MethodInfo& info() const { return info_; }

  template <Scalar T>
  [[nodiscard]] const detail::MethodCode<T>& code() const {
    for (const std::any& any : codes_) {
      if (const auto* code = std::any_cast<detail::MethodCode<T>>(&any)) return *code;
    }
    throw InputError(info_.name + " was defined for another number type than the problem's");
  }

 private:
  MethodInfo info_;
  std::vector<std::any> codes_;
};

/// `Class` is a Stepper<T>, most easily a SamplingStepper, with
///
///     explicit Class(const MethodSetup<T>&);   // throws InputError for a parameter that is out of range
///     static MethodInfo info();
///
/// and any of
///
///     static std::string why_not(const Oracle<T>&);   // empty if it applies; else as in "needs a finite sum"
///     static void choose_defaults(MethodSetup<T>&);   // for default values that depend on the problem
///     static std::unique_ptr<Run<T>> tuned_run(const MethodSetup<T>&, const RandomKey&);  // faster code, or null
template <class Class>
MethodDefinition define_method() {
  using T = typename Class::Number;
  detail::MethodCode<T> code;
  code.stepper = [](const MethodSetup<T>& setup) -> std::unique_ptr<Stepper<T>> {
    return std::make_unique<Class>(setup);
  };
  if constexpr (requires { &Class::why_not; }) code.why_not = &Class::why_not;
  if constexpr (requires { &Class::choose_defaults; }) {
    code.choose_defaults = [](MethodSetup<T>& setup, const Parameters<T>& /*given*/) { Class::choose_defaults(setup); };
  }
  if constexpr (requires { &Class::tuned_run; }) code.tuned_run = &Class::tuned_run;
  return {Class::info(), code};
}

}  // namespace halpern
