#include "halpern/solve/choose_schedule.hpp"

#include "halpern/scalars/names.hpp"
#include "halpern/solve/options.hpp"
#include "halpern/solve/paper_schedule.hpp"

namespace halpern {
namespace {

constexpr detail::Names<ScheduleKind, 1> schedule_names{{{ScheduleKind::paper, "paper"}}};

template <Scalar T>
Schedule<T> with_given_values(Schedule<T> schedule, const ScheduleOptions& given) {
  if (given.a) schedule.a = from_rational<T>(*given.a);
  if (given.c) schedule.c = from_rational<T>(*given.c);
  if (given.H) schedule.H = from_rational<T>(*given.H);
  if (given.power) schedule.power = from_rational<T>(*given.power);
  schedule.validate();
  return schedule;
}

}  // namespace

std::string_view name_of(ScheduleKind kind) { return detail::name_in(schedule_names, kind); }

ScheduleKind parse_schedule_kind(std::string_view name) {
  return detail::value_in(schedule_names, name, "the schedule");
}

template <Scalar T>
detail::ChosenSchedule<T> detail::choose_schedule(Method method, const Oracle<T>& /*oracle*/,
                                                  const Constants<T>& constants, const std::optional<T>& distance,
                                                  const SolveOptions& options) {
  ChosenSchedule<T> chosen{with_given_values(paper_schedule(method, constants), options.schedule)};
  chosen.guarantee = paper_guarantee(method, chosen.schedule, constants, distance);
  if (!chosen.guarantee) chosen.why_no_guarantee = "the paper's theorems do not cover these parameters";
  return chosen;
}

#define HALPERN_INSTANTIATE_CHOICE(T)                                                                       \
  template detail::ChosenSchedule<T> detail::choose_schedule(Method, const Oracle<T>&, const Constants<T>&, \
                                                             const std::optional<T>&, const SolveOptions&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_CHOICE)

}  // namespace halpern
