#include "halpern/io/input/input.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/scalars/gmp_memory.hpp"
#include "halpern/version.hpp"
#include "python/native/bindings.hpp"
#include "python/native/vector_bytes.hpp"
#include "requests/option.hpp"

namespace {

namespace nb = nanobind;

void translate_input_error(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const halpern::InputError& error) {
    using halpern::python::str_of;
    const nb::object raised = nb::handle(static_cast<PyObject*>(type))(str_of(error.what()));
    if (const auto* in_option = dynamic_cast<const halpern::requests::OptionError*>(&error)) {
      raised.attr("option") = str_of(in_option->option);
    } else if (const auto* in_file = dynamic_cast<const halpern::detail::FileError*>(&error)) {
      raised.attr("file") = str_of(in_file->file);
      if (in_file->line > 0) raised.attr("line") = in_file->line;
    }
    PyErr_SetObject(static_cast<PyObject*>(type), raised.ptr());
  }
}

}  // namespace

NB_MODULE(_native, module) {
  using namespace halpern;
  // A learner in a global variable is no leak.
  nb::set_leak_warnings(false);
  detail::on_gmp_out_of_memory([] { throw std::bad_alloc(); });
  nb::object input_error = nb::module_::import_("halpern._errors").attr("InputError");
  nb::register_exception_translator(translate_input_error, input_error.release().ptr());
  module.attr("version") = nb::str(std::string(version()).c_str());
  module.attr("most_entries") = detail::limits::entries;
  module.attr("largest_dimension") = detail::limits::dimension;
  python::bind_ask_tell(module);
  python::bind_commands(module);
  python::bind_learners(module);
}
