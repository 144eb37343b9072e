#include "certify/campaign/agenda.hpp"

namespace halpern {

std::vector<std::string> claim_names() {
  std::vector<std::string> names;
  for (const detail::claims::Entry& entry : detail::claims::lemmas()) names.emplace_back(entry.name);
  return names;
}

namespace detail::claims {
namespace {

constexpr long bits_of_double = std::numeric_limits<double>::digits;

ClaimSet named_claims(const std::vector<std::string>& names, std::span<const Entry> offered) {
  if (names.empty()) return set_of(offered);
  ClaimSet chosen;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(offered, name, &Entry::name);
    if (found == offered.end()) {
      std::string choices;
      for (const Entry& entry : offered) choices += (choices.empty() ? "" : ", ") + std::string(entry.name);
      throw InputError("the claim is '" + name + "', but must be one of: " += choices);
    }
    chosen.set(index_of(found->claim));
  }
  return chosen;
}

void require_in_range(const char* field, const std::optional<Rational>& value, bool may_be_zero) {
  if (!value || (may_be_zero && *value == 0)) return;
  const double rounded = from_rational<double>(*value);
  require(rounded >= 1e-100 && rounded <= 1e100, field, rounded,
          may_be_zero ? "0, or from 1e-100 to 1e100" : "positive, from 1e-100 to 1e100");
}

Method method_of_given_values(const ClaimOptions& options, const ClaimSet& claims) {
  if (options.method == Method::automatic) {
    const bool only_storm = (claims & set_of(lemmas()) & ~needing(needs_Lambda)).none();
    return options.c || only_storm ? Method::storm : Method::single_call;
  }
  if (options.method != Method::storm && options.method != Method::single_call) {
    throw InputError("the method is '" + std::string(name_of(options.method)) +
                     "', but the schedule must be that of single-call or storm");
  }
  if (options.c && options.method != Method::storm) {
    throw InputError("c is a parameter of storm alone, but the method is single-call");
  }
  return options.method;
}

}  // namespace

void require_between(const char* field, std::int64_t value, std::int64_t smallest, std::int64_t largest) {
  if (value >= smallest && value <= largest) return;
  throw InputError(std::string(field) + " is " + std::to_string(value) + ", but must be from " +
                   std::to_string(smallest) + " to " + std::to_string(largest));
}

void validate_effort(const ClaimOptions& options) {
  require_in_range("the tightening factor", options.tighten, false);
  if (options.steps) require_between("the number of steps", *options.steps, 1, most_claim_steps);
  if (options.precision) require_between("the precision", *options.precision, smallest_precision, largest_precision);
  require_between("the number of threads", options.threads, 1, std::numeric_limits<int>::max());
}

Arithmetic Arithmetic::for_replay() const {
  const long own = bits.value_or(bits_of_double);
  return {.bits = std::min(2 * own + 32, largest_precision), .trusted_bits = std::min(own + 16, largest_precision)};
}

std::string Arithmetic::name() const { return bits ? std::to_string(*bits) + "-bit MPFR" : "double"; }

Agenda::Agenda(const ClaimOptions& options, std::span<const Entry> offered)
    : request{.claims = named_claims(options.claims, offered), .tighten = options.tighten},
      schedules{.given = {.a = options.a, .c = options.c, .H = options.H, .power = options.power},
                .given_for = method_of_given_values(options, request.claims),
                .given_for_regret = !options.claims.empty()},
      arithmetic{.bits = options.precision} {
  validate_effort(options);
  require_in_range("a", options.a, false);
  require_in_range("c", options.c, true);
  require_in_range("H", options.H, false);
  require_in_range("the power", options.power, true);
  if (!options.parameters.empty()) {
    throw InputError("only a method file has named parameters; the paper's claims take a, c, H and the power");
  }
}

}  // namespace detail::claims
}  // namespace halpern
