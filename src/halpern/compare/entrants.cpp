#include "halpern/compare/entrants.hpp"

#include "halpern/solve/built_in.hpp"
#include "halpern/solve/plan.hpp"

namespace halpern::detail {
namespace {

struct Entry {
  std::string name;
  Method method;
  const MethodDefinition* definition;
  std::optional<ScheduleKind> fixed_schedule{};
};

std::vector<Entry> all_entries(const CompareOptions& options) {
  std::vector<Entry> entries;
  for (const auto& [method, definition, baseline] : built_in_methods<double>()) {
    if (method == Method::anchored) continue;  // it takes no samples
    const std::string& name = definition.info().name;
    entries.push_back({name, method, &definition});
    if (!is_papers(method)) continue;
    entries.push_back({name + "-certified", method, &definition, ScheduleKind::certified});
    entries.push_back({name + "-paper", method, &definition, ScheduleKind::paper});
  }
  for (const MethodDefinition& definition : options.own_methods) {
    std::string name = definition.info().name;
    const auto namesake = [&] { return std::ranges::find(entries, name, &Entry::name); };
    if (definition.info().file && namesake() != entries.end() && namesake()->method != Method::own) {
      if (options.methods.empty() ? options.only_own : std::ranges::count(options.methods, name) == 0) {
        entries.erase(namesake());
      } else {
        name += ".method";
      }
    }
    if (namesake() != entries.end()) throw InputError("two methods are named '" + name + "'");
    entries.push_back({name, Method::own, &definition});
  }
  return entries;
}

std::vector<Entry> named_entries(const std::vector<Entry>& all, const std::vector<std::string>& names) {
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

std::vector<Entrant> entrants(const Oracle<double>& oracle, const CompareOptions& options,
                              std::vector<LeftOutMethod>& left_out) {
  const std::vector<Entry> all = all_entries(options);
  std::vector<Entry> entries = named_entries(all, options.methods);
  for (const Entry& entry : all) {
    const bool wanted = (options.methods.empty() && !options.only_own) || entry.method == Method::own;
    if (wanted && std::ranges::count(entries, entry.name, &Entry::name) == 0) entries.push_back(entry);
  }
  if (entries.empty()) throw InputError("there is no method to compare");
  for (const auto& given : options.parameters) {
    const auto has_it = [&](const MethodDefinition& method) { return has_parameter(method.info(), given.first); };
    if (std::ranges::none_of(options.own_methods, has_it)) {
      throw InputError(given.first + " is not a parameter of any method of your own in the comparison");
    }
  }

  std::vector<Entrant> methods;
  for (const Entry& entry : entries) {
    if (const std::string reason = why_not(*entry.definition, oracle); !reason.empty()) {
      if (!entry.fixed_schedule || !options.methods.empty()) left_out.push_back({entry.name, reason});
      continue;
    }
    const MethodInfo& info = entry.definition->info();
    SolveOptions asked{.method = entry.method,
                       .schedule = {.kind = entry.fixed_schedule},
                       .constants = options.constants,
                       .limits = {.steps = steps_within(info, options.oracle_calls)},
                       .mu = options.mu,
                       .rho = options.rho};
    if (entry.method == Method::own) {
      asked.own_method = *entry.definition;
      asked.parameters = options.parameters;
      std::erase_if(asked.parameters, [&](const auto& given) { return !has_parameter(info, given.first); });
    }
    const Result<double> planned = plan(oracle, asked);
    const auto is_tuned = [&](const Parameter& parameter) {
      return parameter.tuning != Tuning::fixed && !asked.parameters.contains(parameter.name);
    };
    methods.push_back({{.name = entry.name,
                        .method = entry.method,
                        .tuned = !entry.fixed_schedule && std::ranges::any_of(info.parameters, is_tuned),
                        .guarantee = entry.fixed_schedule ? planned.guarantee : std::nullopt,
                        .parameters = planned.parameters,
                        .provenance = info.provenance,
                        .needs_horizon = info.needs_horizon,
                        .own_number = entry.method == Method::own ? entry.definition - options.own_methods.data() : 0},
                       entry.definition,
                       planned.constants,
                       asked.parameters});
  }
  if (methods.empty()) throw InputError(left_out.front().name + " " + left_out.front().reason);
  return methods;
}

}  // namespace halpern::detail
