#include "certify/campaign/certify_paper.hpp"

#include <fmt/core.h>

#include "certify/campaign/check_instance.hpp"
#include "certify/campaign/findings.hpp"
#include "certify/campaign/instance_search.hpp"
#include "halpern/parallel/ordered_work.hpp"

namespace halpern {
namespace detail::claims {
namespace {

/// One claim's tallies, with the problems that seem to violate it kept apart until they have been replayed.
struct Docket {
  static constexpr std::size_t most_replays = 8;

  Tally sound;
  Tally suspect;
  std::vector<Instance> suspects;  ///< the first few
};

class Campaign {
 public:
  Campaign(const ClaimOptions& options, const CampaignOptions& campaign)
      : options_(options), campaign_(campaign), agenda_(options, lemmas()) {
    validate(campaign);
    agenda_.problems = campaign.problem_class;
    if (campaign.instance) only_ = parse_instance(*campaign.instance);
    if (options.steps) effort_.steps = *options.steps;
    for (const Entry& entry : lemmas()) {
      if (agenda_.request.claims[index_of(entry.claim)]) chosen_.push_back(entry.claim);
    }
  }

  std::vector<ClaimResult> run() {
    // MPFR is some fifty times slower.
    const Index problems = only_ ? 1 : campaign_.problems.value_or(options_.precision ? 8 : 200);
    const Index searches = only_ ? 0 : std::ssize(chosen_);
    for_each_in_order(
        problems + searches, options_.threads,
        [&](Index piece) { return piece < problems ? check_random(piece) : check_tightest(chosen_[piece - problems]); },
        [&](Index /*piece*/, std::string_view bytes) { file(bytes); });

    std::vector<Finding> findings;
    for_each_in_order(
        std::ssize(chosen_), options_.threads, [&](Index piece) { return to_bytes(hear(chosen_[piece])); },
        [&](Index piece, std::string_view bytes) { findings.push_back(finding_from(bytes, chosen_[piece])); });
    return results_of(findings, agenda_);
  }

 private:
  [[nodiscard]] std::string checked(const Instance& offered, const Agenda& agenda) const {
    const Instance instance = within(agenda.problems, offered);
    ByteWriter writer;
    writer.write_text(to_text(instance));
    write_tallies(writer, check_instance(instance, agenda, effort_));
    return writer.bytes();
  }

  [[nodiscard]] std::string check_random(Index number) const {
    return checked(only_ ? *only_ : numbered_instance(options_.seed, number, campaign_.dimension), agenda_);
  }

  [[nodiscard]] std::string check_tightest(Claim claim) const {
    const Agenda agenda = narrowed(agenda_, claim);
    const RandomKey key{.seed = options_.seed, .step = static_cast<Steps>(claim)};
    const std::optional<Instance> tightest = search_tightest(agenda, effort_.steps, key);
    return tightest ? checked(*tightest, agenda) : "";
  }

  void file(std::string_view bytes) {
    if (bytes.empty()) return;
    ByteReader reader(bytes);
    const Instance instance = parse_instance(reader.read_text());
    const Tallies tallies = read_tallies(reader);
    for (std::size_t i = 0; i < claim_count; ++i) {
      Docket& docket = dockets_[i];
      (tallies[i].violation ? docket.suspect : docket.sound).merge(tallies[i]);
      if (tallies[i].violation && docket.suspects.size() < Docket::most_replays) docket.suspects.push_back(instance);
    }
  }

  /// Shrinks each suspect and replays it at a higher precision, until one is confirmed.
  [[nodiscard]] Finding hear(Claim claim) const {
    const Docket& docket = dockets_[index_of(claim)];
    const Agenda agenda = narrowed(agenda_, claim);
    Agenda replay = agenda;
    replay.arithmetic = agenda.arithmetic.for_replay();
    replay.request.stop_at_violation = true;

    Finding finding{.claim = claim, .tally = docket.sound};
    for (const Instance& suspect : docket.suspects) {
      Instance shown = only_ ? suspect : shrink(suspect, agenda, effort_);
      Tally again = check_instance(shown, replay, effort_)[index_of(claim)];
      if (!again.violation && shown != suspect) {
        shown = suspect;
        again = check_instance(shown, replay, effort_)[index_of(claim)];
      }
      if (again.violation) return confirmed(claim, *again.violation, shown, replay.arithmetic);
      finding.tally.merge(again);
    }
    if (docket.suspect.problems > std::ssize(docket.suspects)) {
      finding.doubt = "too many apparent violations to replay them all";
    }
    if (!docket.suspects.empty()) {
      finding.note =
          fmt::format("{} apparent violations vanished in {}", docket.suspects.size(), replay.arithmetic.name());
    }
    return finding;
  }

  [[nodiscard]] Finding confirmed(Claim claim, Violation violation, const Instance& instance,
                                  const Arithmetic& arithmetic) const {
    const Docket& docket = dockets_[index_of(claim)];
    violation.details["instance"] = to_text(instance);
    violation.details["seed"] = std::to_string(options_.seed);
    violation.details["confirmed_in"] = arithmetic.name();
    Finding finding{
        .claim = claim, .tally = docket.sound, .note = fmt::format("violated on {}", docket.suspect.problems)};
    finding.tally.merge(docket.suspect);
    finding.tally.violation = std::move(violation);
    return finding;
  }

  static std::string to_bytes(const Finding& finding) {
    Tallies tallies;
    tallies[index_of(finding.claim)] = finding.tally;
    ByteWriter writer;
    write_tallies(writer, tallies);
    writer.write_text(finding.doubt);
    writer.write_text(finding.note);
    return writer.bytes();
  }

  static Finding finding_from(std::string_view bytes, Claim claim) {
    ByteReader reader(bytes);
    return {claim, read_tallies(reader)[index_of(claim)], std::string(reader.read_text()),
            std::string(reader.read_text())};
  }

  ClaimOptions options_;
  CampaignOptions campaign_;
  Agenda agenda_;
  Effort effort_;
  std::optional<Instance> only_;
  std::vector<Claim> chosen_;
  std::array<Docket, claim_count> dockets_;
};

}  // namespace
}  // namespace detail::claims

void detail::validate(const CampaignOptions& campaign) {
  if (campaign.problems)
    claims::require_between("the number of problems", *campaign.problems, 1, most_campaign_problems);
  if (campaign.dimension)
    claims::require_between("the dimension", *campaign.dimension, 1, claims::largest_instance_dimension);
  if (campaign.instance && (campaign.problems || campaign.dimension)) {
    throw InputError("an instance is one problem with its own dimension, so neither may be given with it");
  }
  validate(campaign.problem_class);
}

std::vector<ClaimResult> certify_paper(const ClaimOptions& options, const CampaignOptions& campaign) {
  return detail::claims::Campaign(options, campaign).run();
}

}  // namespace halpern
