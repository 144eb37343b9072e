#include "halpern/solve/result.hpp"

#include "halpern/scalars/names.hpp"

namespace halpern {

std::string_view name_of(Status status) {
  constexpr detail::Names<Status, 7> names{{{Status::converged, "converged"},
                                            {Status::step_limit, "step-limit"},
                                            {Status::time_limit, "time-limit"},
                                            {Status::interrupted, "interrupted"},
                                            {Status::diverged, "diverged"},
                                            {Status::infeasible, "infeasible"},
                                            {Status::unbounded, "unbounded"}}};
  return detail::name_in(names, status);
}

}  // namespace halpern
