#include "certify/campaign/check_instance.hpp"

#include "certify/campaign/instance_search.hpp"
#include "certify/campaign/planted.hpp"

namespace halpern::detail::claims {
namespace {

Instance with_unit_H(Instance instance) {
  instance.scale = 1;
  const Constants<double> constants = plant<double>(instance).oracle->constants();
  constexpr double room_for_rounding = 1 - 1e-6;
  instance.scale = room_for_rounding / sqrt(square(constants.L) + 2 * square(constants.B));
  return instance;
}

Schedules schedules_of(const Instance& instance, Schedules schedules) {
  schedules.a = instance.a;
  schedules.H_margin = instance.H_margin;
  schedules.other_a = instance.other_a;
  schedules.other_c_share = instance.other_c_share;
  schedules.other_H = instance.other_H;
  schedules.other_power = instance.other_power;
  return schedules;
}

}  // namespace

Tallies check_instance(const Instance& instance, const Agenda& agenda, const Effort& effort) {
  const Instance admitted = within(agenda.problems, instance);
  const bool rescale = agenda.schedules.given.H && !common_L(agenda.problems);
  return agenda.arithmetic.run([&]<Scalar T>() {
    const Planted<T> planted = plant<T>(rescale ? with_unit_H(admitted) : admitted, agenda.problems);
    const Trial<T> trial({.oracle = planted.oracle.get(),
                          .constants = planted.oracle->constants(),
                          .solution = planted.solution,
                          .has_saddle_function = planted.problem->x_size().has_value(),
                          .effort = effort,
                          .seed = instance.seed,
                          .trusted_bits = agenda.arithmetic.trusted_bits});
    return check_all_runs(trial, schedules_of(instance, agenda.schedules), agenda.request);
  });
}

std::optional<Instance> search_tightest(const Agenda& agenda, Steps steps, const RandomKey& key) {
  // Each trial of that claim has to find certificates, which takes a hundred times longer.
  const int rounds = agenda.request.claims[index_of(Claim::sharp_schedule_rate)] ? 50 : 400;
  // A part of what a campaign checks, so that the campaign finds the same ratio again, or a larger one.
  const Effort brief{.steps = std::min<Steps>(steps, 24), .probes = 16, .samples = 0, .leaves = 16, .replicas = 0};
  Agenda in_double = agenda;
  in_double.arithmetic = {};
  const Score tightest = [&](const Instance& candidate) {
    std::optional<double> largest;
    for (const Tally& tally : check_instance(candidate, in_double, brief)) largest = std::max(largest, tally.tightest);
    return largest;
  };
  return climb(tightest, rounds, key);
}

Instance shrink(Instance instance, const Agenda& agenda, const Effort& effort) {
  // In double, because it takes many trials. A violation too slight to show there stays as it is.
  Agenda quick = agenda;
  quick.arithmetic = {};
  quick.request.stop_at_violation = true;
  const auto fails = [&](const Instance& candidate) {
    return violated(check_instance(candidate, quick, effort)).any();
  };
  return fails(instance) ? shrink(instance, fails) : instance;
}

Agenda narrowed(Agenda agenda, Claim claim) {
  agenda.request.claims = set_of({claim});
  return agenda;
}

}  // namespace halpern::detail::claims
