#include "certify/own/test_claims.hpp"

#include "certify/own/file_watcher.hpp"
#include "halpern/solve/built_in.hpp"
#include "halpern/solve/choose_parameters.hpp"

namespace halpern {
namespace {

using detail::recurrence::Inequality, detail::recurrence::Recurrence;

std::vector<const Inequality*> chosen_claims(const Recurrence& file, const std::vector<std::string>& names) {
  if (file.claims.empty()) {
    throw InputError(file.file + " has no claim to test; add one such as: claim NAME: LEFT <= RIGHT");
  }
  std::vector<const Inequality*> chosen;
  std::string choices;
  for (const Inequality& claim : file.claims) {
    choices += (choices.empty() ? "" : ", ") + claim.name;
    const auto names_it = [&](const std::string& name) { return detail::recurrence::plain_name(name) == claim.name; };
    if (names.empty() || std::ranges::any_of(names, names_it)) chosen.push_back(&claim);
  }
  for (const std::string& name : names) {
    if (std::ranges::count(file.claims, detail::recurrence::plain_name(name), &Inequality::name) > 0) continue;
    throw InputError("the claim is '" + name + "', but must be one of: " += choices);
  }
  return chosen;
}

bool sets_value_with_units(const Recurrence& file, const std::map<std::string, Rational>& given) {
  return std::ranges::any_of(file.parameters, [&](const detail::recurrence::NamedValue& parameter) {
    using enum detail::recurrence::Constant;
    return given.contains(parameter.name) &&
           std::ranges::any_of(std::array{L, Lambda, B, sigma, mu, rho},
                               [&](auto constant) { return file.uses(constant, parameter.nodes); });
  });
}

}  // namespace

const Recurrence& detail::file_of(const MethodDefinition& method) {
  if (!method.info().file) throw InputError(method.info().name + " is not a method file; see read_method");
  return *method.info().file;
}

std::vector<ClaimResult> test_claims(const MethodDefinition& method, const ClaimOptions& options,
                                     const CampaignOptions& campaign) {
  using namespace detail::claims;
  const Recurrence& file = detail::file_of(method);
  validate_effort(options);
  const SolveOptions named{.schedule = {.a = options.a, .c = options.c, .H = options.H, .power = options.power},
                           .parameters = options.parameters};
  detail::require_known_parameters(method.info(), named);
  CampaignOptions narrowed = campaign;
  ProblemClass& problems = narrowed.problem_class;
  if (!problems.L && sets_value_with_units(file, detail::given_parameters(named))) problems.L = 1;
  const FileSubject subject{method, detail::recurrence::Tape(file), chosen_claims(file, options.claims),
                            detail::given_parameters(named), problems};

  const auto watch = [&](const Instance& instance, Steps steps, const Arithmetic& arithmetic) {
    return arithmetic.run([&]<Scalar T>() { return watch_file<T>(subject, instance, steps); });
  };
  OwnClaims claims{.titles = {},
                   .watch = watch,
                   .first_look = {options.precision},
                   .draws_samples = method.info().draws_samples,
                   .steps = options.steps.value_or(100),
                   .problems = options.precision ? 8 : 200,
                   .tighten = options.tighten,
                   .seed = options.seed,
                   .threads = options.threads};
  for (const auto* claim : subject.claims) {
    claims.titles.push_back({claim->name, file.name + ", line " + std::to_string(claim->place.line)});
  }
  return test_own_claims(claims, narrowed);
}

}  // namespace halpern
