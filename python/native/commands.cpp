#include "cli/commands.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "halpern/error.hpp"
#include "python/native/bindings.hpp"
#include "python/native/own_problem.hpp"
#include "python/native/signal_watch.hpp"

namespace halpern::python {
namespace {

/// Passes a command's output to a halpern._command.Call, and gives the command that call's inputs.
class PythonHost final : public cli::Host {
 public:
  explicit PythonHost(nb::handle call) : call_(call), bridge_(call.attr("bridge")) {
    for (const auto& [name, bytes] : nb::cast<nb::dict>(call.attr("files"))) {
      files_[nb::cast<std::string>(name)] = view_of(nb::cast<nb::bytes>(bytes));
    }
  }

  void deliver(std::string_view json, std::string_view summary, bool /*json_was_asked_for*/) override {
    const nb::gil_scoped_acquire gil;
    call_.attr("json") = bytes_of(json);
    call_.attr("summary") = bytes_of(summary);
  }

  void tell(std::string_view message) override {
    const nb::gil_scoped_acquire gil;
    call_.attr("notes").attr("append")(bytes_of(message));
  }

  [[nodiscard]] const detail::MemoryFiles* files() const override { return &files_; }
  [[nodiscard]] bool has_own_problem() const override { return !bridge_.is_none(); }

  [[nodiscard]] std::unique_ptr<Problem<double>> own_problem(std::type_identity<double> /*scalar*/) const override {
    const nb::gil_scoped_acquire gil;
    return problem_of<double>(bridge_);
  }

  [[nodiscard]] std::unique_ptr<Problem<BigFloat>> own_problem(std::type_identity<BigFloat> /*scalar*/) const override {
    const nb::gil_scoped_acquire gil;
    return problem_of<BigFloat>(bridge_);
  }

 private:
  nb::handle call_;
  nb::object bridge_;
  detail::MemoryFiles files_;
};

cli::Command command_named(const std::string& name) {
  for (cli::Command& command : cli::all_commands()) {
    if (command.name == name) return std::move(command);
  }
  throw InputError("'" + name + "' is not a command");
}

std::map<std::string, std::string> options_of(const std::string& name) {
  std::map<std::string, std::string> values;
  for (const cli::Option& option : command_named(name).options) values[option.name] = option.value;
  return values;
}

void run_call(nb::handle call, bool on_main_thread) {
  const cli::Command command = command_named(nb::cast<std::string>(call.attr("command")));
  cli::Arguments::Values values;
  for (const auto& [name, texts] : nb::cast<std::map<std::string, std::vector<nb::bytes>>>(call.attr("values"))) {
    for (const nb::bytes& text : texts) values[name].emplace_back(view_of(text));
  }
  PythonHost host(call);
  const cli::Arguments arguments(std::move(values), nb::cast<std::string>(call.attr("line")), host);

  SignalWatch signals(on_main_thread);
  try {
    const nb::gil_scoped_release released;
    cli::run_command(command, arguments);
  } catch (...) {
    signals.rethrow_if_raised();
    throw;
  }
  signals.rethrow_if_raised();
}

}  // namespace

void bind_commands(nb::module_& module) {
  module.def("options", options_of, nb::arg("command"));
  module.def("run", run_call, nb::arg("call"), nb::arg("on_main_thread"));
}

}  // namespace halpern::python
