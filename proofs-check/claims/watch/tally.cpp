#include "claims/watch/tally.hpp"

#include <bit>
#include <numeric>

namespace halpern::detail::claims {
namespace {

constexpr std::array summed_counts{&Tally::problems,          &Tally::not_finite, &Tally::outside_hypothesis,
                                   &Tally::of_given_schedule, &Tally::untested,   &Tally::unsettled};

}  // namespace

std::int64_t Tally::total() const { return std::accumulate(checks.begin(), checks.end(), std::int64_t{0}); }

void Tally::note_ratio(Steps t, double ratio) {
  tightest = std::max(tightest.value_or(0), ratio);
  const int dropped = std::max(0, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(t))) - 4);
  double& largest = ratio_by_step[t >> dropped << dropped];
  largest = std::max(largest, ratio);
}

void Tally::include(const Tally& other) {
  const std::int64_t same = std::max(problems, other.problems);
  merge(other);
  problems = same;
}

void Tally::merge(const Tally& other) {
  for (const auto count : summed_counts) this->*count += other.*count;
  for (std::size_t i = 0; i < basis_count; ++i) checks[i] += other.checks[i];
  deepest_tree = std::max(deepest_tree, other.deepest_tree);
  for (const auto& [t, ratio] : other.ratio_by_step) note_ratio(t, ratio);
  if (!violation) violation = other.violation;
}

void write_tally(ByteWriter& writer, const Tally& tally) {
  for (const std::int64_t count : tally.checks) writer.write_integer(count);
  for (const auto count : summed_counts) writer.write_integer(tally.*count);
  writer.write_integer(tally.deepest_tree);
  writer.write_integer(std::ssize(tally.ratio_by_step));
  for (const auto& [t, ratio] : tally.ratio_by_step) {
    writer.write_integer(t);
    writer.write_number(ratio);
  }
  writer.write_integer(tally.violation ? 1 : 0);
  if (!tally.violation) return;
  writer.write_integer(tally.violation->t);
  writer.write_text(tally.violation->left);
  writer.write_text(tally.violation->right);
  writer.write_integer(std::ssize(tally.violation->details));
  for (const auto& [key, value] : tally.violation->details) {
    writer.write_text(key);
    writer.write_text(value);
  }
}

Tally read_tally(ByteReader& reader) {
  Tally tally;
  for (std::int64_t& count : tally.checks) count = reader.read_integer();
  for (const auto count : summed_counts) tally.*count = reader.read_integer();
  tally.deepest_tree = reader.read_integer();
  for (Index left = reader.read_count(); left > 0; --left) {
    const Steps t = reader.read_integer();
    tally.note_ratio(t, reader.read_number<double>());
  }
  if (reader.read_integer() == 0) return tally;
  Violation& violation = tally.violation.emplace();
  violation.t = reader.read_integer();
  violation.left = reader.read_text();
  violation.right = reader.read_text();
  for (Index left = reader.read_count(); left > 0; --left) {
    const std::string key(reader.read_text());
    violation.details[key] = reader.read_text();
  }
  return tally;
}

void write_tallies(ByteWriter& writer, const Tallies& tallies) {
  for (const Tally& tally : tallies) write_tally(writer, tally);
}

Tallies read_tallies(ByteReader& reader) {
  Tallies tallies;
  for (Tally& tally : tallies) tally = read_tally(reader);
  return tallies;
}

ClaimSet violated(const Tallies& tallies) {
  ClaimSet set;
  for (std::size_t i = 0; i < claim_count; ++i) set[i] = tallies[i].violation.has_value();
  return set;
}

}  // namespace halpern::detail::claims
