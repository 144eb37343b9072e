#include "halpern/compare/entrants.hpp"

#include "halpern/baselines/baselines.hpp"
#include "halpern/solve/plan.hpp"

namespace halpern::detail {
namespace {

struct Entry {
  std::string name;
  Method method;
  std::optional<ScheduleKind> fixed_schedule{};
};

std::vector<Entry> all_entries() {
  std::vector<Entry> entries;
  for (const Method method : {Method::single_call, Method::storm}) {
    const std::string name(name_of(method));
    entries.push_back({name, method});
    entries.push_back({name + "-certified", method, ScheduleKind::certified});
    entries.push_back({name + "-paper", method, ScheduleKind::paper});
  }
  for (const Method method : baseline_methods) entries.push_back({std::string(name_of(method)), method});
  return entries;
}

std::vector<Entry> named_entries(const std::vector<std::string>& names) {
  const std::vector<Entry> all = all_entries();
  std::vector<Entry> entries;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(all, name, &Entry::name);
    if (found == all.end()) {
      std::string message = "'" + name + "' is not a method to compare; they are:";
      for (const Entry& entry : all) message += " " + entry.name;
      throw InputError(message);
    }
    if (std::ranges::count(entries, name, &Entry::name) == 0) entries.push_back(*found);
  }
  return entries;
}

}  // namespace

std::vector<ComparedMethod> entrants(const Oracle<double>& oracle, const CompareOptions& options) {
  std::vector<Entry> entries = named_entries(options.methods);
  if (entries.empty()) {
    entries = all_entries();
    const bool has_Lambda = oracle.constants().Lambda.has_value();
    std::erase_if(entries, [&](const Entry& entry) {
      return entry.method == Method::storm ? !has_Lambda : !baseline_applies(entry.method, oracle.problem());
    });
  }

  std::vector<ComparedMethod> methods;
  for (const Entry& entry : entries) {
    const Result<double> planned = plan(
        oracle, {.method = entry.method, .schedule = {.kind = entry.fixed_schedule}, .constants = options.constants});
    methods.push_back({.name = entry.name,
                       .method = entry.method,
                       .tuned = !entry.fixed_schedule,
                       .schedule = *planned.schedule,
                       .guarantee = entry.fixed_schedule ? planned.guarantee : std::nullopt});
  }
  return methods;
}

}  // namespace halpern::detail
