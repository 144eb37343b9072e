#include "halpern/methods/method.hpp"

#include "halpern/scalars/names.hpp"

namespace halpern {
namespace {

constexpr auto method_names = std::to_array<std::pair<Method, std::string_view>>({
    {Method::automatic, "auto"},
    {Method::single_call, "single-call"},
    {Method::storm, "storm"},
    {Method::anchored, "anchored"},
    {Method::restarted, "restarted"},
});

}  // namespace

std::string_view name_of(Method method) { return detail::name_in(method_names, method); }

Method parse_method(std::string_view name) { return detail::value_in(method_names, name, "the method"); }

}  // namespace halpern
