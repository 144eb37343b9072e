#include <fmt/core.h>

#include "halpern/io/formats/format.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

struct Feature {
  Index index;
  std::string_view value;
};

/// The index:value pairs of a line, in order of index.
void read_features(const Input& input, Index line, std::string_view text, std::vector<Feature>& features) {
  features.clear();
  for (std::string_view pair = take_word(text); !pair.empty(); pair = take_word(text)) {
    if (pair.starts_with("qid:")) continue;
    const std::size_t colon = pair.find(':');
    const std::optional<Index> index = parse_count(pair.substr(0, colon));
    if (!index || colon == std::string_view::npos) input.fail(line, "expected index:value, but found " + quote(pair));
    if (*index >= limits::dimension) {
      input.fail(line, fmt::format("the index in {} is over the limit of {} columns", quote(pair), limits::dimension));
    }
    features.push_back({*index, pair.substr(colon + 1)});
  }
  if (!std::ranges::is_sorted(features, {}, &Feature::index)) std::ranges::sort(features, {}, &Feature::index);
  const auto twice = std::ranges::adjacent_find(features, {}, &Feature::index);
  if (twice != features.end()) input.fail(line, fmt::format("has the index {} twice", twice->index));
}

}  // namespace

MatrixShape read_libsvm(const Input& input, NumberSink& sink) {
  constexpr Index label_column = -1;  // until the number of features is known
  MatrixShape shape{.sparse = true};
  Index least = 1;
  Index greatest = 0;
  bool has_queries = false;
  std::vector<Feature> features;
  Lines lines(input.contents());
  while (const std::optional<std::string_view> line = lines.next()) {
    std::string_view text = trim(line->substr(0, line->find('#')));
    if (text.empty()) continue;
    const std::string_view label = take_word(text);
    read_features(input, lines.number(), text, features);
    if (!has_queries && trim(text).starts_with("qid:")) {
      has_queries = true;
      input.note(lines.number(), "ignored the query ids (qid)");
    }
    for (const Feature& feature : features) {
      least = std::min(least, feature.index);
      greatest = std::max(greatest, feature.index);
    }
    sink.require_room(shape.rows + 1, greatest - least + 2, std::nullopt, input, lines.number());
    for (const Feature& feature : features) {
      sink.push_or_fail(feature.value, input, lines.number());
      shape.positions.push_back({shape.rows, feature.index});
    }
    sink.push_or_fail(label, input, lines.number());
    shape.positions.push_back({shape.rows++, label_column});
  }
  if (shape.rows == 0) input.fail(0, "holds only comments");
  if (least == 0) input.note(0, "has the index 0, so its features are counted from 0");
  shape.columns = greatest - least + 2;
  for (Position& at : shape.positions) at.column = at.column == label_column ? shape.columns - 1 : at.column - least;
  return shape;
}

}  // namespace halpern::detail
