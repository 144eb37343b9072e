#pragma once

#include "halpern/methods/method.hpp"
#include "halpern/methods/schedule.hpp"
#include "halpern/problems/oracle.hpp"
#include "halpern/solve/guarantee.hpp"

namespace halpern {

/// The paper's parameters for `single-call`, `anchored` or `storm`. H is rounded up, so the theorem covers it.
template <Scalar T>
Schedule<T> paper_schedule(Method method, const Constants<T>& constants);

/// The bound of Theorem 2.1, Lemma 2.6 or Theorem 3.2, with the constant from its proof. The proofs use H only through
/// a lower bound, so they cover a larger one too. Absent if the schedule is outside them.
template <Scalar T>
std::optional<Guarantee> paper_guarantee(Method method, const Schedule<T>& schedule, const Constants<T>& constants,
                                         const std::optional<T>& distance);

}  // namespace halpern
