#include "certify/own/own_campaign.hpp"

#include <fmt/core.h>

#include "certify/campaign/findings.hpp"
#include "certify/campaign/instance_search.hpp"
#include "certify/own/examine.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/methods/definition.hpp"
#include "halpern/parallel/ordered_work.hpp"

namespace halpern::detail::claims {
namespace {

class OwnCampaign {
 public:
  OwnCampaign(const OwnClaims& claims, const CampaignOptions& campaign)
      : claims_(claims), campaign_(campaign), cases_(claims.titles.size()) {
    validate(campaign);
  }

  std::vector<ClaimResult> run() {
    if (campaign_.instance) {
      hear({parse_instance(*campaign_.instance)}, Replay::near_ties);
    } else {
      hear(plain_instances(campaign_.dimension), Replay::near_ties);
      hear_random();
      hear(climbed(), Replay::near_ties);
    }
    if (undefined_ == heard_) throw InputError(why_undefined_);
    std::vector<ClaimResult> results;
    for (std::size_t k = 0; k < cases_.size(); ++k) {
      if (cases_[k].tally.violation && !campaign_.instance) shrink_witness(k);
      results.push_back(result_of(k));
    }
    return results;
  }

 private:
  struct Case {
    Tally tally{};
    std::optional<Instance> nearest{};
    double nearness = -infinity<double>();
  };

  [[nodiscard]] Instance admitted(Instance instance) const {
    if (!claims_.draws_samples) instance.noise = NoiseKind::none;
    return within(campaign_.problem_class, instance);
  }

  /// For the searches, to which a problem on which the method is undefined shows nothing.
  [[nodiscard]] Examination examine_one(std::size_t claim, const Instance& instance, Steps steps, Replay replay) const
      try {
    return examine(claims_, admitted(instance), steps, replay)[claim];
  } catch (const UndefinedStep&) {
    return {};
  }

  [[nodiscard]] bool all_refuted() const {
    return std::ranges::all_of(cases_, [](const Case& each) { return each.tally.violation.has_value(); });
  }

  /// A few at a time, to stop soon after the last claim has fallen.
  void hear_random() {
    constexpr Index at_once = 32;
    const Index problems = campaign_.problems.value_or(claims_.problems);
    for (Index first = 0; first < problems && !all_refuted(); first += at_once) {
      std::vector<Instance> instances;
      for (Index k = first; k < std::min(problems, first + at_once); ++k) {
        instances.push_back(with_kinks(numbered_instance(claims_.seed, k, campaign_.dimension)));
      }
      hear(instances, Replay::violations);
    }
  }

  void hear(const std::vector<Instance>& offered, Replay replay) {
    std::vector<Instance> instances;
    for (const Instance& instance : offered) {
      if (std::ranges::count(instances, admitted(instance)) == 0) instances.push_back(admitted(instance));
    }
    for_each_in_order(
        std::ssize(instances), claims_.threads, [&](Index k) { return examined(instances[k], replay); },
        [&](Index k, std::string_view bytes) { file(instances[k], bytes); });
  }

  [[nodiscard]] std::string examined(const Instance& instance, Replay replay) const {
    ByteWriter writer;
    try {
      const std::vector<Examination> found = examine(claims_, instance, claims_.steps, replay);
      writer.write_text("");
      for (const auto& [tally, nearness, work] : found) {
        write_tally(writer, tally);
        writer.write_number(nearness.value_or(-infinity<double>()));
      }
    } catch (const UndefinedStep& error) {
      writer.write_text(error.what());
    }
    return writer.bytes();
  }

  void file(const Instance& instance, std::string_view bytes) {
    ByteReader reader(bytes);
    ++heard_;
    if (const std::string_view error = reader.read_text(); !error.empty()) {
      if (undefined_++ == 0) why_undefined_ = error;
      return;
    }
    for (Case& each : cases_) {
      each.tally.merge(read_tally(reader));
      if (const auto nearness = reader.read_number<double>(); nearness > each.nearness) {
        each.nearness = nearness;
        each.nearest = instance;
      }
    }
  }

  /// Climbs from the nearest instance so far, and then afresh, for as long as the work lasts.
  [[nodiscard]] std::optional<Instance> top_for(Index claim) const {
    constexpr Steps most_steps_of_climb = 32;
    constexpr int rounds = 400;
    constexpr int most_climbs = 6;
    constexpr double most_work = 6e5;
    const double work_of_step = 1 + square(static_cast<double>(campaign_.dimension.value_or(0)) / 8);
    double work = 0;
    std::optional<Instance> top;
    double highest = cases_[claim].nearness;
    const Score score = [&](const Instance& offered) -> std::optional<double> {
      if (work > most_work) return std::nullopt;
      const Instance instance = with_kinks(offered);
      const Examination found =
          examine_one(claim, instance, std::min(claims_.steps, most_steps_of_climb), Replay::violations);
      work += work_of_step * found.work;
      const std::optional<double> value = found.tally.violation ? infinity<double>() : found.nearness;
      if (value > highest) std::tie(highest, top) = std::pair(*value, instance);
      return value;
    };
    std::optional<Instance> start = cases_[claim].nearest;
    for (int k = 0; k < most_climbs && work < most_work / 2 && highest < infinity<double>(); ++k) {
      const RandomKey key{claims_.seed, static_cast<std::uint32_t>(k), claim};
      if (start) start = polished(*start, score, rounds / 4);
      const std::optional<Instance> best = climb(score, rounds, key, campaign_.dimension, std::exchange(start, {}));
      if (best) polished(*best, score, rounds / 2);
    }
    return top;
  }

  [[nodiscard]] std::vector<Instance> climbed() const {
    const auto climb_for = [&](Index claim) {
      const std::optional<Instance> top = cases_[claim].tally.violation ? std::nullopt : top_for(claim);
      return top ? to_text(*top) : "";
    };
    std::vector<Instance> tops;
    for_each_in_order(std::ssize(cases_), claims_.threads, climb_for, [&](Index /*claim*/, std::string_view text) {
      if (!text.empty()) tops.push_back(parse_instance(text));
    });
    return tops;
  }

  void shrink_witness(std::size_t claim) {
    Violation& witness = *cases_[claim].tally.violation;
    const auto excess_of = [](const Violation& each) {
      return from_string<BigFloat>(each.left) - from_string<BigFloat>(each.right);
    };
    // A far slighter violation would be as real, but would look like rounding.
    const BigFloat least_excess = ldexp(excess_of(witness), -40);
    shrink(parse_instance(witness.details.at("instance")), [&](const Instance& simpler) {
      if (campaign_.dimension && simpler.dimension != campaign_.dimension) return false;
      std::optional<Violation> violation =
          examine_one(claim, simpler, claims_.steps, Replay::near_ties).tally.violation;
      if (!violation || excess_of(*violation) < least_excess) return false;
      witness = *violation;
      return true;
    });
  }

  static std::string doubt_about(const Tally& tally) {
    std::string doubt;
    if (tally.total() == 0) {
      doubt = "never evaluated";
    } else if (tally.untested > 0 && tally.count(Basis::all_samples) == 0) {
      doubt = "never evaluated with noise";
    }
    if (tally.not_finite > 0) append_clause(doubt, fmt::format("{} of its values were not finite", tally.not_finite));
    if (tally.unsettled > 0) {
      append_clause(doubt, fmt::format("{} seemed to violate it, but by amounts that changed with the precision",
                                       count_of(tally.unsettled, "step")));
    }
    return doubt;
  }

  [[nodiscard]] ClaimResult result_of(std::size_t claim) const {
    const Tally& tally = cases_[claim].tally;
    ClaimResult result = result_from(tally, doubt_about(tally), from_rational<double>(claims_.tighten));
    result.name = claims_.titles[claim].name;
    result.source = claims_.titles[claim].source;
    if (const std::optional<Witness>& witness = result.witness) {
      result.evidence = fmt::format("at t = {}, {} > {}, on {}", witness->t.get_str(), witness->left, witness->right,
                                    witness->details.at("instance"));
      return result;
    }
    std::string& evidence = result.evidence;
    if (tally.total() > 0) {
      const std::optional<Rational> L = common_L(campaign_.problem_class);
      append_clause(evidence, count_of(tally.total(), "step") + " on " + count_of(tally.problems, "problem") +
                                  (L ? " with L = " + to_exact_string(*L) : ""));
    }
    if (tally.untested > 0) {
      append_clause(evidence, count_of(tally.untested, "step") + " left out, with too many samples to sum over");
      if (tally.count(Basis::all_samples) > 0 && tally.deepest_tree + 1 < claims_.steps) {
        append_clause(evidence, fmt::format("with noise only up to t = {}", tally.deepest_tree));
      }
    }
    if (undefined_ > 0) {
      append_clause(evidence, fmt::format("{} left out ({})", count_of(undefined_, "problem"), why_undefined_));
    }
    return result;
  }

  const OwnClaims& claims_;
  const CampaignOptions& campaign_;
  std::vector<Case> cases_;
  Index heard_ = 0;
  Index undefined_ = 0;
  std::string why_undefined_;
};

}  // namespace

std::vector<ClaimResult> test_own_claims(const OwnClaims& claims, const CampaignOptions& campaign) {
  return OwnCampaign(claims, campaign).run();
}

}  // namespace halpern::detail::claims
