#include "halpern/io/input/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "halpern/error.hpp"
#include "halpern/io/input/gzip.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/linear/huge_pages.hpp"

namespace halpern::detail {
namespace {

class ReadDescriptor {
 public:
  explicit ReadDescriptor(const std::filesystem::path& path)
      : number_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {}
  ~ReadDescriptor() {
    if (number_ >= 0) close(number_);
  }
  ReadDescriptor(const ReadDescriptor&) = delete;
  ReadDescriptor& operator=(const ReadDescriptor&) = delete;

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

void reserve_text(std::string& text, std::size_t size) {
  text.reserve(size + 1);  // decode() may add a line end
  prefer_huge_pages(text.data(), text.capacity());
}

}  // namespace

void Input::read_file() {
  constexpr std::size_t least_mapped_bytes = std::size_t{1} << 25;
  const auto unreadable = [&] { fail(0, "cannot be read: " + std::generic_category().message(errno)); };
  const auto check_size = [&](std::size_t size) {
    if (size > limits::file_bytes) fail(0, fmt::format("is over the limit of {} GiB", limits::file_bytes >> 30));
  };

  const ReadDescriptor file(path_);
  struct stat status{};
  if (file.number() < 0 || fstat(file.number(), &status) != 0) unreadable();
  if (S_ISREG(status.st_mode)) {
    const auto size = static_cast<std::size_t>(status.st_size);
    check_size(size);
    // Standard input may already have been read in part.
    if (size >= least_mapped_bytes && path_ != "-") mapped_ = std::make_shared<MappedFile>(file.number(), size);
    if (mapped_ && !mapped_->text().empty()) return;
    mapped_.reset();
    reserve_text(contents_, size);
  }
  // A pipe may never end, so a gzip stream's expansion is measured as it arrives.
  GzipExpansion expansion(limits::file_bytes, 0);
  std::size_t measured = 0;
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = read(file.number(), buffer.data(), buffer.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) unreadable();
    check_size(contents_.size() + count);
    contents_.append(buffer.data(), count);
    if (S_ISREG(status.st_mode) || !is_gzip(contents_)) continue;
    try {
      expansion.feed(contents().substr(std::exchange(measured, contents_.size())));
    } catch (const InputError& error) {
      fail(0, error.what());
    }
  }
}

void Input::own_contents() {
  if (!mapped_) return;
  reserve_text(contents_, mapped_->text().size());
  mapped_->all_of([&](std::string_view stretch) {
    contents_ += stretch;
    return true;
  });
  mapped_.reset();
}

bool Input::contains(char character) const {
  const auto lacks = [&](std::string_view text) { return text.find(character) == std::string_view::npos; };
  return !(mapped_ ? mapped_->all_of(lacks) : lacks(contents_));
}

Input::Input(const std::filesystem::path& path, Notes& notes, const MemoryFiles* in_memory)
    : path_(path), notes_(&notes), in_memory_(in_memory) {
  if (in_memory != nullptr && in_memory->contains(path.string())) {
    const std::string_view bytes = in_memory->at(path.string());
    reserve_text(contents_, bytes.size());
    contents_ = bytes;
  } else {
    read_file();
  }
  decompress();
}

Input Input::open_beside(const std::string& name) const {
  const std::filesystem::path path = path_.parent_path() / name;
  return {path == "-" ? "./-" : path, *notes_, in_memory_};
}

Input::Input(std::filesystem::path path, std::string bytes, Notes& notes)
    : path_(std::move(path)), contents_(std::move(bytes)), notes_(&notes) {
  decompress();
}

void Input::decompress() {
  if (!is_gzip(contents())) return;
  own_contents();
  try {
    contents_ = gunzip(contents_, limits::file_bytes);
  } catch (const InputError& error) {
    fail(0, error.what());
  }
}

std::string Input::extension() const {
  const std::string last = lower_case(path_.extension().string());
  return last == ".gz" ? lower_case(path_.stem().extension().string()) : last;
}

std::string Input::place(Index line) const { return line > 0 ? fmt::format("{}, line {}", name(), line) : name(); }

void Input::fail(Index line, std::string_view cause) const { throw InputError(place(line).append(": ").append(cause)); }

void Input::note(Index line, std::string_view text) const { notes_->push_back(place(line).append(": ").append(text)); }

Index Input::line_at(std::size_t offset) const { return 1 + std::ranges::count(contents().substr(0, offset), '\n'); }

}  // namespace halpern::detail
