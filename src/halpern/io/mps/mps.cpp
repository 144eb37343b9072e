#include "halpern/io/mps/mps.hpp"

#include "halpern/io/formats/flags.hpp"
#include "halpern/io/mps/model.hpp"

namespace halpern::detail {
namespace {

/// One reading of the file, as free or as fixed.
class MpsReading {
 public:
  MpsReading(const Input& input, bool fixed, NumberSink& sink) : lines_(input.contents()), fixed_(fixed), model_(sink) {
    sink.truncate(0);
    try {
      while (const std::optional<std::string_view> line = lines_.next()) read(*line);
      line_ = std::numeric_limits<Index>::max();
      if (!has_rows_) throw MpsFault{"has no ROWS section, so it is not an MPS file"};
      if (section_ != MpsSection::end) throw MpsFault{"ends without ENDATA, so it may have been cut short"};
      outline = model_.finish();
    } catch (const MpsFault& caught) {
      fault_ = caught.cause;
    }
  }

  [[nodiscard]] bool got_further_than(const MpsReading& other) const { return line_ > other.line_; }

  /// Fails, or passes the notes on.
  void report(const Input& input, bool maximize) const {
    if (!outline) input.fail(line_ > lines_.number() ? 0 : line_, fault_);
    for (const std::string& note : model_.notes()) input.note(0, note);
    if (comment_says_maximize_ && !maximize && !outline->maximize) {
      input.note(0, "warning: only a comment says to maximise, so the objective is minimised; pass --maximize");
    }
  }

  std::optional<MpsOutline> outline;

 private:
  void read(std::string_view line) {
    line_ = lines_.number();
    const std::string_view text = trim(line);
    if (line.starts_with('*') || text.starts_with("* ") || text.empty()) {
      comment_says_maximize_ = comment_says_maximize_ || lower_case(text).starts_with("*sense:max");
      return;
    }
    const std::optional<MpsHeading> heading = mps_heading(line, section_);
    if (section_ == MpsSection::end) {
      if (heading && heading->section != MpsSection::end) throw MpsFault{"a section follows ENDATA"};
    } else if (heading) {
      begin(*heading);
    } else if (section_ == MpsSection::sense) {
      model_.set_sense(text);
    } else if (section_ == MpsSection::objective_name) {
      model_.name_objective(text);
    } else if (section_ < MpsSection::rows || (!is_blank(line.front()) && text.find_first_of(" \t") == text.npos)) {
      throw MpsFault{quote(text) + " is not the heading of a section of an MPS file"};
    } else {
      const auto known = [&](std::string_view name) { return model_.knows(name); };
      model_.add(section_,
                 fixed_ ? fixed_card(line) : free_card(line.substr(0, text.end() - line.begin()), section_, known));
    }
  }

  void begin(const MpsHeading& heading) {
    section_ = heading.section;
    has_rows_ = has_rows_ || section_ == MpsSection::rows;
    if (section_ == MpsSection::unsupported) {
      throw MpsFault{"the section " + quote(heading.argument) + " is not supported: the constraints must be linear"};
    }
    if (heading.argument.empty()) return;
    if (section_ == MpsSection::sense) model_.set_sense(heading.argument);
    if (section_ == MpsSection::objective_name) model_.name_objective(heading.argument);
    if (section_ == MpsSection::triangle) model_.require_objective(heading.argument);
  }

  Lines lines_;
  bool fixed_;
  MpsModel model_;
  MpsSection section_ = MpsSection::none;
  bool has_rows_ = false;
  bool comment_says_maximize_ = false;
  Index line_ = 0;  // beyond the last, once the whole has been read
  std::string fault_;
};

MpsOutline take_outline(MpsReading& reading, const Input& input, const ReadOptions& options) {
  reading.report(input, options.maximize);
  reading.outline->maximize = reading.outline->maximize || options.maximize;
  return std::move(*reading.outline);
}

}  // namespace

bool looks_like_mps(const Input& input) {
  constexpr int lines_to_look_at = 200;
  if (input.extension() == ".mps" || input.extension() == ".qps") return true;
  Lines lines(input.contents());
  int seen = 0;
  for (auto line = lines.next(); line && seen < lines_to_look_at; line = lines.next()) {
    if (trim(*line) == "ROWS") return input.contents().find("COLUMNS") != std::string_view::npos;
    seen += line->starts_with('*') ? 0 : 1;
  }
  return false;
}

/// Nothing in a file says which format it has. A fixed file that is not also a free one has a blank in a name or a
/// name left out, and the free reading then finds the wrong number of fields.
MpsOutline read_mps(const Input& input, const ReadOptions& options, NumberSink& sink) {
  allow_flags(input, options, "an MPS file", {"--maximize"});
  MpsReading free(input, false, sink);
  if (free.outline) return take_outline(free, input, options);
  MpsReading fixed(input, true, sink);
  return take_outline(fixed.outline || fixed.got_further_than(free) ? fixed : free, input, options);
}

}  // namespace halpern::detail
