#pragma once

#include "certify/campaign/agenda.hpp"
#include "certify/campaign/instance.hpp"

namespace halpern::detail::claims {

/// Runs the agenda's claims on one random problem. If the agenda gives H and no L, the problem is first scaled so that
/// L² + 2B² is just under 1.
Tallies check_instance(const Instance& instance, const Agenda& agenda, const Effort& effort);

/// Climbs toward the small instance on which the agenda's one claim has its largest left/right. Absent if the claim was
/// never evaluated.
std::optional<Instance> search_tightest(const Agenda& agenda, Steps steps, const RandomKey& key);

/// The simplest instance that `instance` leads to on which the agenda's one claim is still violated.
Instance shrink(Instance instance, const Agenda& agenda, const Effort& effort);

/// The agenda for one claim alone.
Agenda narrowed(Agenda agenda, Claim claim);

}  // namespace halpern::detail::claims
