#pragma once

#include "halpern/solve/choose_schedule.hpp"

#include "halpern/linear/rounding_up.hpp"
#include "halpern/solve/assumptions.hpp"
#include "halpern/solve/moving_schedule.hpp"
#include "halpern/solve/options.hpp"
#include "halpern/solve/paper_schedule.hpp"
#include "halpern/solve/tuned_schedule.hpp"

namespace halpern {
namespace detail {

template <Scalar T>
ScheduleQuery query_for(Method method, const Constants<T>& constants, const std::optional<T>& distance,
                        const ScheduleOptions& given) {
  ScheduleQuery query{
      .method = method, .L = to_rational(constants.L), .a = given.a, .c = given.c, .H = given.H, .power = given.power};
  if (method == Method::storm && constants.Lambda) query.Lambda = to_rational(*constants.Lambda);
  if (method != Method::anchored) {
    query.B = to_rational(constants.B);
    query.sigma = to_rational(constants.sigma);
  }
  if (distance) {
    query.D = to_rational(*distance);
  } else if (query.sigma > 0) {
    // An unknown D only steers the search. At this one the noise and the distance weigh the same.
    query.D = query.sigma / std::max({query.L, query.Lambda.value_or(0), query.B});
  }
  return query;
}

template <Scalar T>
ExactSchedule paper_with_given_values(Method method, const Constants<T>& constants, const ScheduleOptions& given) {
  const Schedule<T> paper = paper_schedule(method, constants);
  if (!given.H) require_positive("the paper's H", paper.H);
  return {given.a.value_or(to_rational(paper.a)), given.c.value_or(to_rational(paper.c)),
          given.H ? *given.H : to_rational(paper.H), given.power.value_or(to_rational(paper.power))};
}

template <Scalar T>
ScheduleQuery query_for_moving_anchor(const Problem<T>& problem, const Constants<T>& constants,
                                      const ScheduleOptions& given) {
  if (!problem.has_operator() || !constants.Lambda) {
    throw InputError("adaptive's certified schedule needs the constant Lambda, which this oracle does not have");
  }
  const std::optional<T> reach = problem.regularizer().farthest_distance(view(problem.start()));
  if (!reach || !isfinite(*reach)) {
    throw InputError("adaptive's certified schedule needs a bounded domain; storm's does not");
  }
  return moving_anchor_query(query_for(Method::storm, constants, reach, given),
                             to_rational(rounded_up<T>(*reach, problem.size())));
}

inline bool is_sharper(const Guarantee& first, const Guarantee& second) {
  if (first.rate != second.rate) return first.rate > second.rate;
  if (first.constant && second.constant) return *first.constant < *second.constant;
  return first.constant_per_distance < second.constant_per_distance;
}

}  // namespace detail

template <Scalar T>
detail::ChosenSchedule<T> detail::choose_schedule(Method method, const Oracle<T>& oracle, const Constants<T>& constants,
                                                  const std::optional<T>& distance, const SolveOptions& options) {
  const ScheduleOptions& given = options.schedule;
  const bool moving = method == Method::adaptive;
  const ScheduleQuery query = moving ? detail::query_for_moving_anchor(oracle.problem(), constants, given)
                                     : detail::query_for(method, constants, distance, given);
  ExactSchedule exact = given.kind == ScheduleKind::paper ? detail::paper_with_given_values(method, constants, given)
                                                          : certified_schedule(query);
  if (given.kind == ScheduleKind::tuned) exact = tuned_schedule(method, oracle, exact, options);
  if (!has_estimator(method)) exact.c = 0;

  ChosenSchedule<T> chosen{at_precision<T>(exact)};
  if (oracle.problem().nearly_monotone()) {
    chosen.why_no_guarantee = "the problem is monotone only up to the digits that its matrix was written with";
    return chosen;
  }
  GuaranteeOrReason certified =
      moving ? moving_anchor_guarantee(query, exact) : certified_guarantee(query, exact, distance.has_value());
  if (!moving) chosen.guarantee = paper_guarantee(method, chosen.schedule, constants, distance);
  if (certified.guarantee && (!chosen.guarantee || detail::is_sharper(*certified.guarantee, *chosen.guarantee))) {
    chosen.guarantee = std::move(certified.guarantee);
  }
  if (chosen.guarantee) {
    chosen.guarantee->assumptions = assumptions_of(method);
  } else {
    chosen.why_no_guarantee = (given.kind == ScheduleKind::tuned ? "chosen by pilot runs, " : "") + certified.reason;
  }
  return chosen;
}

#define HALPERN_INSTANTIATE_CHOICE(T)                                                                               \
  HALPERN_INSTANCE detail::ChosenSchedule<T> detail::choose_schedule(Method, const Oracle<T>&, const Constants<T>&, \
                                                                     const std::optional<T>&, const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_CHOICE)

}  // namespace halpern
