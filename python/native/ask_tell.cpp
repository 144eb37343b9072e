#include "halpern/methods/ask_tell.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "halpern/prox/blocks.hpp"
#include "python/native/bindings.hpp"
#include "python/native/own_problem.hpp"

namespace halpern::python {
namespace {

using Numbers = std::map<std::string, nb::bytes>;
using Counts = std::map<std::string, Steps>;

/// An AskTell that keeps its own precision, whichever thread calls it.
template <Scalar T>
class BoundAskTell {
 public:
  BoundAskTell(nb::handle bridge, long bits) : bits_(bits), loop_(make(bridge, bits)) {}

  [[nodiscard]] Steps steps() const { return loop_.steps(); }
  [[nodiscard]] nb::bytes start() const { return pack(view(loop_.start())); }
  [[nodiscard]] nb::bytes point() const { return pack(view(loop_.point())); }
  [[nodiscard]] std::vector<std::string> notes() const { return loop_.notes(); }

  [[nodiscard]] std::pair<nb::bytes, nb::bytes> ask() const {
    const auto [current, previous] = loop_.ask();
    return {pack(view(current)), pack(view(previous))};
  }

  [[nodiscard]] std::tuple<std::vector<std::pair<std::string, nb::bytes>>, Numbers, Counts> state() const {
    const MethodState<T>& state = loop_.state();
    std::vector<std::pair<std::string, nb::bytes>> vectors;
    for (const std::string& name : loop_.vector_names())
      vectors.emplace_back(name, pack(view(state.vectors[vectors.size()])));
    Numbers numbers;
    for (const auto& [name, value] : state.numbers) numbers[name] = pack(std::span(&value, 1));
    return {vectors, numbers, {state.counts.begin(), state.counts.end()}};
  }

  void tell(const nb::bytes& at_current, const nb::bytes& at_previous) {
    const Precision precision(bits_);
    Vector<T> first = loop_.point();
    Vector<T> second = first;
    unpack(at_current, view(first));
    unpack(at_previous, view(second));
    // The user's prox may raise in the middle of a step.
    AskTell<T> next = loop_;
    next.tell(first, second);
    loop_ = std::move(next);
  }

  /// Each vector comes with its size.
  void restore(Steps steps, const std::vector<std::pair<nb::bytes, Index>>& vectors, const Numbers& numbers,
               const Counts& counts) {
    const Precision precision(bits_);
    MethodState<T> state{.steps = steps, .vectors = {}, .counts = {counts.begin(), counts.end()}};
    for (const auto& [bytes, size] : vectors) unpack(bytes, view(state.vectors.emplace_back(size)));
    for (const auto& [name, bytes] : numbers) unpack(bytes, std::span(&state.numbers[name], 1));
    loop_.restore(state);
  }

 private:
  static AskTell<T> make(nb::handle bridge, long bits) {
    const Precision precision(bits);
    const Prox<T> r = prox_of<T>(bridge);
    Vector<T> start = start_of<T>(bridge);
    if (start.size() > 0) detail::move_into_domain(*r, start);
    return AskTell<T>(r, std::move(start));
  }

  long bits_;
  AskTell<T> loop_;
};

template <Scalar T>
void bind_one_ask_tell(nb::module_& module, const char* name) {
  nb::class_<BoundAskTell<T>>(module, name)
      .def(nb::init<nb::handle, long>(), nb::arg("bridge"), nb::arg("bits"))
      .def("steps", &BoundAskTell<T>::steps)
      .def("start", &BoundAskTell<T>::start)
      .def("point", &BoundAskTell<T>::point)
      .def("notes", &BoundAskTell<T>::notes)
      .def("ask", &BoundAskTell<T>::ask)
      .def("state", &BoundAskTell<T>::state)
      .def("tell", &BoundAskTell<T>::tell, nb::arg("at_current"), nb::arg("at_previous"))
      .def("restore", &BoundAskTell<T>::restore, nb::arg("steps"), nb::arg("vectors"), nb::arg("numbers"),
           nb::arg("counts"));
}

}  // namespace

void bind_ask_tell(nb::module_& module) {
  // For halpern.torch, which has no treeplex of its own.
  module.def("prox_of_start", [](nb::handle bridge) {
    Vector<double> z = start_of<double>(bridge);
    prox_of<double>(bridge)->prox(1, view(z));
    return pack(view(std::as_const(z)));
  });
  bind_one_ask_tell<double>(module, "DoubleAskTell");
  bind_one_ask_tell<BigFloat>(module, "PreciseAskTell");
}

}  // namespace halpern::python
