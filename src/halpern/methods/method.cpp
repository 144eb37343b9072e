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
    {Method::rg, "rg"},
    {Method::rog, "rog"},
    {Method::ps_ogda, "ps-ogda"},
    {Method::goma, "goma"},
    {Method::gabp, "gabp"},
    {Method::sgda, "sgda"},
    {Method::sgda_average, "sgda-average"},
    {Method::extragradient, "extragradient"},
    {Method::extragradient_average, "extragradient-average"},
});

}  // namespace

std::string_view name_of(Method method) { return detail::name_in(method_names, method); }

Method parse_method(std::string_view name) { return detail::value_in(method_names, name, "the method"); }

bool is_baseline(Method method) { return std::ranges::count(baseline_methods, method) > 0; }

bool is_reconstruction(Method method) {
  return method == Method::rg || method == Method::rog || method == Method::ps_ogda;
}

std::string detail::provenance_label(Method method) {
  if (is_reconstruction(method)) return " (reconstruction)";
  return method == Method::goma ? " (second-hand)" : "";
}

bool detail::uses_c(Method method) {
  return method == Method::storm || method == Method::gabp || is_reconstruction(method);
}

int detail::calls_per_step(Method method) {
  constexpr std::array two_calls{Method::storm, Method::ps_ogda, Method::extragradient, Method::extragradient_average};
  return std::ranges::count(two_calls, method) > 0 ? 2 : 1;
}

}  // namespace halpern
