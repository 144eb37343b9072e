#include "requests/commands.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include "halpern/recurrence/recurrence.hpp"
#include "python/native/bindings.hpp"
#include "python/native/inputs.hpp"
#include "python/native/signal_watch.hpp"
#include "requests/method_choice.hpp"
#include "requests/solve/solve_in_pieces.hpp"

namespace halpern::python {
namespace {

using requests::Command;
using requests::Json;

/// A vector of doubles becomes a bytearray, and a number with more digits a Decimal.
nb::object object_of(const Json& value) {
  if (value.is_object()) {
    nb::dict members;
    for (const auto& [key, member] : value.items()) members[str_of(key)] = object_of(member);
    return members;
  }
  if (value.is_array()) {
    nb::list items;
    for (const Json& item : value) items.append(object_of(item));
    return items;
  }
  if (value.is_binary()) {
    const Json::binary_t& bytes = value.get_binary();
    if (bytes.has_subtype()) return nb::bytearray(bytes.data(), bytes.size());
    return nb::module_::import_("decimal").attr("Decimal")(std::string(bytes.begin(), bytes.end()));
  }
  if (value.is_string()) return str_of(value.get_ref<const std::string&>());
  if (value.is_boolean()) return nb::bool_(value.get<bool>());
  if (value.is_number_unsigned()) return nb::int_(value.get<std::uint64_t>());
  if (value.is_number_integer()) return nb::int_(value.get<std::int64_t>());
  if (value.is_null() || !isfinite(value.get<double>())) return nb::none();
  return nb::float_(value.get<double>());
}

/// Fills in a request from a halpern._command.Call, and passes the reply to it. The call must outlive it.
class PythonHost final : public requests::Host {
 public:
  PythonHost(nb::handle call, Command& command)
      : call_(call), shows_progress_(nb::cast<bool>(call.attr("shows_progress")) && isatty(STDERR_FILENO) == 1) {
    const auto values = nb::cast<nb::dict>(call.attr("values"));
    for (const requests::Option& option : command.options) {
      if (!values.contains(option.name.c_str())) continue;
      for (const nb::handle value : values[option.name.c_str()]) command.set(option, value_of(value));
    }
    command.check_files(*this);
  }

  [[nodiscard]] std::string call() const override {
    const nb::gil_scoped_acquire gil;
    return nb::cast<std::string>(call_.attr("line"));
  }

  void deliver(const requests::Reply& reply) override {
    const nb::gil_scoped_acquire gil;
    call_.attr("reply") = nb::make_tuple(object_of(reply.fields), str_of(reply.summary), reply.trace);
  }

  void tell(std::string_view message) override {
    const nb::gil_scoped_acquire gil;
    call_.attr("notes").attr("append")(str_of(message));
  }

  void show_progress(std::string_view text) override {
    if (shows_progress_) std::fprintf(stderr, "\r\033[K%s", std::string(text).c_str());
  }

 private:
  nb::handle call_;
  bool shows_progress_;
};

/// Without the GIL, and until a signal's handler raises.
template <class Work>
void interruptibly(bool on_main_thread, Work work) {
  SignalWatch signals(on_main_thread);
  try {
    const nb::gil_scoped_release released;
    work();
  } catch (const std::bad_alloc&) {
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);  // a constant may be half computed
    throw;
  } catch (...) {
    signals.rethrow_if_raised();
    throw;
  }
  signals.rethrow_if_raised();
}

Command command_named(const std::string& name) {
  for (Command& command : requests::all_commands()) {
    if (command.name == name) return std::move(command);
  }
  throw InputError("'" + name + "' is not a command");
}

std::map<std::string, std::string> options_of(const std::string& name) {
  std::map<std::string, std::string> values;
  for (const requests::Option& option : command_named(name).options) values[option.name] = option.value;
  return values;
}

/// Its name, its text, and the names of its parameters and of its claims.
nb::tuple describe_method(const nb::bytes& source) {
  const MethodDefinition method = requests::requested_method_file(std::string(view_of(source)));
  const detail::recurrence::Recurrence& file = *method.info().file;
  nb::list parameters;
  nb::list claims;
  for (const auto& parameter : file.parameters) parameters.append(str_of(parameter.name));
  for (const auto& claim : file.claims) claims.append(str_of(claim.name));
  return nb::make_tuple(str_of(file.name), str_of(file.text), parameters, claims);
}

void run_call(nb::handle call, bool on_main_thread) {
  Command command = command_named(nb::cast<std::string>(call.attr("command")));
  PythonHost host(call, command);
  const detail::InputLog log = command.record.watch_files();
  interruptibly(on_main_thread, [&] { command.deliver(command.run(host), host); });
}

class BoundRun {
 public:
  BoundRun(nb::handle call, const nb::bytes& checkpoint, Steps steps, double seconds, bool on_main_thread)
      : host_(call, command_) {
    const requests::SavedSolve saved{std::string(view_of(checkpoint)), steps, seconds};
    const detail::InputLog log = command_.record.watch_files();
    interruptibly(on_main_thread, [&] { run_ = requests::begin_solve(*request_, host_, saved); });
  }

  void advance(Steps count, bool on_main_thread) {
    interruptibly(on_main_thread, [&] { run_->advance(count); });
  }

  [[nodiscard]] Steps steps() const { return run_->steps(); }
  [[nodiscard]] std::optional<std::string> status() const { return run_->status(); }

  nb::object point(bool on_main_thread) {
    Json z;
    interruptibly(on_main_thread, [&] { z = run_->point(); });
    return object_of(z);
  }

  void reply(bool on_main_thread) {
    interruptibly(on_main_thread, [&] { command_.deliver(run_->reply(), host_); });
  }

  nb::tuple save() {
    const requests::SavedSolve saved = run_->save();
    return nb::make_tuple(bytes_of(saved.checkpoint), saved.steps, saved.seconds);
  }

 private:
  std::shared_ptr<requests::SolveRequest> request_ = std::make_shared<requests::SolveRequest>();
  Command command_ = requests::solve_command(request_);
  PythonHost host_;
  std::unique_ptr<requests::SolveInPieces> run_;
};

}  // namespace

void bind_commands(nb::module_& module) {
  module.def("options", options_of, nb::arg("command"));
  module.def("describe_method", describe_method, nb::arg("source"));
  module.def("run", run_call, nb::arg("call"), nb::arg("on_main_thread"));
  nb::class_<BoundRun>(module, "Run")
      .def(nb::init<nb::handle, const nb::bytes&, Steps, double, bool>())
      .def("advance", &BoundRun::advance)
      .def("steps", &BoundRun::steps)
      .def("status", &BoundRun::status)
      .def("point", &BoundRun::point)
      .def("reply", &BoundRun::reply)
      .def("save", &BoundRun::save);
}

}  // namespace halpern::python
