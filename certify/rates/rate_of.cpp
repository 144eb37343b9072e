#include "certify/rates/rate_of.hpp"

#include <fmt/core.h>

#include "certify/horizon/query.hpp"
#include "certify/own/test_claims.hpp"
#include "certify/rates/checker/nonnegative.hpp"
#include "certify/rates/proved_rate.hpp"
#include "certify/rates/search/rate_search.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"
#include "halpern/solve/choose_parameters.hpp"
#include "halpern/solve/driver.hpp"

namespace halpern {
namespace detail::rates {
namespace {

using Values = std::map<std::string, Rational>;

class RateFinder {
 public:
  RateFinder(const MethodDefinition& method, const RateQuery& query)
      : method_(method),
        file_(file_of(method)),
        query_(query),
        setting_(horizon::setting_of({1, query.constants, query.mu, query.rho, query.unconstrained})) {
    result_.constants = {setting_.L, setting_.B, setting_.sigma, setting_.Lambda, setting_.D};
    result_.measure = query.measure.value_or(ErrorMeasure::tangent);
    constexpr Steps steps_to_check = 100;
    horizon::checked_parameters(question(query.parameters, steps_to_check));
    result_.parameters = completed({}, &result_.rounded);
    require_tunable();
  }

  MethodRate run() {
    const InterruptScope::Question* outer = InterruptScope::current();
    const InterruptScope::Question must_stop = [&] {
      return (outer != nullptr && (*outer)()) || (query_.seconds && stopwatch_.seconds() > *query_.seconds);
    };
    try {
      const InterruptScope scope(&must_stop);
      search();
      if (query_.attains) attain();
    } catch (const Interrupted&) {
      if (interrupt_requested() && !result_.proof) throw;
      result_.ended_early = true;
      if (result_.reason.empty()) result_.reason = "the time limit came before a proof";
    }
    conclude();
    return std::move(result_);
  }

 private:
  [[nodiscard]] horizon::Question question(const Values& parameters, Steps steps) const {
    return {&file_, parameters, setting_, steps, result_.measure == ErrorMeasure::tangent};
  }

  /// With the query's values, and then the defaults, for those that it lacks.
  Values completed(Values values, std::vector<std::string>* rounded = nullptr) const {
    values.insert(query_.parameters.begin(), query_.parameters.end());
    for (const recurrence::NamedValue& parameter : file_.parameters) {
      if (values.contains(parameter.name)) continue;
      std::optional<Rational> value = exact_value(file_, parameter.value, values, setting_);
      if (!value) {
        value = short_decimal_near(horizon::checked_parameters(question(values, 0)).at(parameter.name), 12);
        if (rounded) rounded->push_back(parameter.name);
      }
      values[parameter.name] = *value;
    }
    return values;
  }

  void require_tunable() const {
    for (const std::string& name : query_.optimize) {
      require_known_parameters(method_.info(), {.parameters = {{name, 1}}});
      if (result_.parameters.at(name) == 0)
        throw InputError(name + " is 0, and optimizing changes it by factors; give it another value to start from");
      if (file_.is_in_exponent(name))
        throw InputError(name + " is in an exponent, which decides the rate and cannot be optimized; set it instead");
    }
  }

  [[nodiscard]] std::shared_ptr<const TimedMethod> method_with(const Values& values) const {
    auto method = std::make_shared<const TimedMethod>(file_, completed(values), setting_);
    for (const Laurent& base : method->clock.bases) {
      if (!is_positive_up_to(base, bound_on_s(method->clock, 0)))
        throw Unprovable("a divisor, a prox step or the base of a root cannot be shown to keep its sign from t = 0 on");
    }
    return method;
  }

  void search() {
    const auto take = [&](const TimedMethod& method, RateProof proof) {
      result_.parameters = method.parameters;
      result_.proof = std::make_shared<const ProvedRate>(ProvedRate{method_.info().file, method, std::move(proof)});
    };
    const RateSearch searcher{[&](const Values& values) { return method_with(values); }, query_.optimize,
                              query_.progress ? query_.progress : [](const std::string& /*doing*/) {}, take,
                              [&](const Rational& rate) { result_.linear_rate = rate; }};
    for (const ErrorMeasure measure : {ErrorMeasure::tangent, ErrorMeasure::residual}) {
      // Without constraints the two are one.
      const bool is_repeat = measure == ErrorMeasure::residual && setting_.unconstrained && !query_.measure;
      if (query_.measure.value_or(measure) != measure || is_repeat || result_.proof) continue;
      result_.measure = measure;
      result_.reason.clear();
      result_.linear_rate.reset();
      try {
        // It names the place where a method is not blind to z* or G(z*).
        horizon::unroll(question(result_.parameters, 3), {3}, [](const horizon::Stage& /*stage*/) {});
        result_.reason = search_rate(searcher, measure == ErrorMeasure::tangent);
      } catch (const Unprovable& error) {
        result_.reason = error.what();
      }
    }
  }

  void attain() {
    for (const Steps t : {1, 2, 4, 8, 16, 32, 64, 128, 256, 1024, 8192}) {
      if (query_.progress) query_.progress(fmt::format("seeking the worst problem in the plane for t = {}", t));
      const std::optional<AttainedError> found = horizon::attained_error(question(result_.parameters, t));
      if (!found) return;
      result_.attained.emplace_back(t, *found);
      if (!isfinite(found->error)) return;
    }
  }

  /// The simulation holds the coefficients fixed for many steps, which misrepresents a method with momentum.
  void doubt_simulation() {
    const auto& errors = result_.attained;
    if (result_.linear_rate != 0 || errors.size() < 2 ||
        !(2 * errors.back().second.error < errors.end()[-2].second.error))
      return;
    result_.linear_rate.reset();
    result_.reason = no_invariant;
  }

  void conclude() {
    if (!result_.proof) return doubt_simulation();
    const RateProof& proof = result_.proof->proof;
    const Rational rate = result_.proof->method.clock.rate(proof.order);
    for (const auto& [t, found] : result_.attained) {
      const double growth = pow(static_cast<double>(t), rate.get_d());
      result_.attained_constant = std::max(result_.attained_constant.value_or(0), found.error * growth);
      if (!horizon::contradicts(found, proof.constant / growth, setting_)) continue;
      result_.reason = "a problem of the class exceeds the bound that was found";
      result_.attained_constant.reset();
      return result_.proof.reset();
    }
    result_.verdict = Verdict::proved;
    result_.rate = rate;
    result_.constant = proof.constant;
    result_.reason.clear();
  }

  const MethodDefinition& method_;
  const recurrence::Recurrence& file_;
  const RateQuery& query_;
  Setting setting_;
  Stopwatch stopwatch_;
  MethodRate result_;
};

}  // namespace
}  // namespace detail::rates

MethodRate rate_of(const MethodDefinition& method, const RateQuery& query) {
  detail::require_known_parameters(method.info(), {.parameters = query.parameters});
  if (query.seconds) detail::require(*query.seconds >= 0, "the time limit", *query.seconds, "at least 0");
  const Precision precision(detail::horizon::enclosure_bits);
  const detail::Team team(query.threads);
  return detail::rates::RateFinder(method, query).run();
}

}  // namespace halpern
