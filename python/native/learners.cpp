#include <nanobind/stl/string.h>

#include "halpern/learning/learner.hpp"
#include "python/native/bindings.hpp"
#include "python/native/own_problem.hpp"

namespace halpern::python {
namespace {

/// A Learner that keeps its own precision, whichever thread calls it.
template <Scalar T>
class BoundLearner {
 public:
  BoundLearner(nb::handle bridge, const std::string& a, const std::string& H, const std::string& power, long bits)
      : bits_(bits), learner_(make(bridge, a, H, power, bits)) {}

  [[nodiscard]] nb::bytes action() const { return pack(view(learner_.action())); }
  [[nodiscard]] Steps rounds() const { return learner_.rounds(); }

  void observe(const nb::bytes& packed) {
    const Precision precision(bits_);
    Vector<T> feedback(learner_.action().size());
    unpack(packed, view(feedback));
    // The user's prox may raise in the middle of a step.
    Learner<T> next = learner_;
    next.observe(feedback);
    learner_ = std::move(next);
  }

 private:
  static Learner<T> make(nb::handle bridge, const std::string& a, const std::string& H, const std::string& power,
                         long bits) {
    const Precision precision(bits);
    return {prox_of<T>(bridge),
            {.a = from_string<T>(a), .H = from_string<T>(H), .power = from_string<T>(power)},
            start_of<T>(bridge)};
  }

  long bits_;
  Learner<T> learner_;
};

template <Scalar T>
void bind_learner(nb::module_& module, const char* name) {
  using Text = const std::string&;
  nb::class_<BoundLearner<T>>(module, name)
      .def(nb::init<nb::handle, Text, Text, Text, long>(), nb::arg("bridge"), nb::arg("a"), nb::arg("H"),
           nb::arg("power"), nb::arg("bits"))
      .def("action", &BoundLearner<T>::action)
      .def("rounds", &BoundLearner<T>::rounds)
      .def("observe", &BoundLearner<T>::observe, nb::arg("feedback"));
}

}  // namespace

void bind_learners(nb::module_& module) {
  bind_learner<double>(module, "DoubleLearner");
  bind_learner<BigFloat>(module, "PreciseLearner");
}

}  // namespace halpern::python
