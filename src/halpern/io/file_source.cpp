#include "halpern/io/file_source.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "halpern/io/build.hpp"
#include "halpern/io/input/spool.hpp"

namespace halpern::detail {

Index longest_number(std::string_view text) {
  Index longest = 0;
  Index digits = 0;
  for (const char c : text) {
    if (c >= '1' && c <= '9') {
      longest = std::max(longest, ++digits);
    } else if (c == '0') {
      digits += digits > 0 ? 1 : 0;
    } else if (c != '.' && c != '/') {
      digits = 0;
    }
  }
  return longest;
}

namespace {

class FileSource final : public Source {
 public:
  FileSource(const Input& input, ReadOptions options) : path_(input.path()), options_(std::move(options)) {
    constexpr std::size_t small_file = std::size_t{1} << 20;
    constexpr std::size_t longest_kept_pipe = std::size_t{1} << 25;
    std::error_code absent;
    const bool regular = path_ != "-" && std::filesystem::is_regular_file(path_, absent);
    if (regular) written_ = std::filesystem::last_write_time(path_ = std::filesystem::absolute(path_), absent);
    if (input.contents().size() <= (regular ? small_file : longest_kept_pipe)) keep(input);
  }

  [[nodiscard]] std::unique_ptr<Problem<BigFloat>> read_again() const override {
    Notes notes;
    std::unique_ptr<Problem<BigFloat>> problem = parse_problem<BigFloat>(open(notes), options_).problem;
    problem->set_source(nullptr);
    return problem;
  }

  [[nodiscard]] Index most_digits() const override {
    Notes notes;
    Input input = open(notes);
    if (input.contents().starts_with("\x93NUMPY")) return std::numeric_limits<double>::max_digits10;
    input.decode(options_.encoding);
    return longest_number(input.contents());
  }

 private:
  /// A long text goes to a temporary file, so that it is not in memory beside its numbers.
  void keep(const Input& input) {
    constexpr std::size_t piece_bytes = std::size_t{1} << 20;
    Spool copy;
    for (std::size_t offset = 0; offset < input.contents().size(); offset += piece_bytes) {
      input.passed(offset);
      copy.append(input.contents().substr(offset, piece_bytes));
    }
    copy.finish(bytes_.emplace(), mapped_);
  }

  [[nodiscard]] Input open(Notes& notes) const {
    if (bytes_) return {path_, mapped_ ? std::string(mapped_->text()) : *bytes_, notes};
    std::error_code absent;
    if (written_ != std::filesystem::last_write_time(path_, absent)) {
      throw InputError(written_ ? path_.string() + " has changed since it was read"
                                : "a long pipe cannot be read twice");
    }
    return {path_, notes};
  }

  std::filesystem::path path_;
  ReadOptions options_;
  std::optional<std::filesystem::file_time_type> written_;
  std::optional<std::string> bytes_;
  std::shared_ptr<MappedFile> mapped_;  ///< in place of what bytes_ would hold
};

}  // namespace

std::shared_ptr<const Source> file_source(const Input& input, const ReadOptions& options) {
  return std::make_shared<FileSource>(input, options);
}

}  // namespace halpern::detail
