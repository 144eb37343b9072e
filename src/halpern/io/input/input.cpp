#include "halpern/io/input/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <span>
#include <system_error>
#include <utility>

#include "halpern/error.hpp"
#include "halpern/io/input/compression.hpp"
#include "halpern/io/input/input_log.hpp"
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

/// A larger expansion is measured before it is stored, so that an endless one takes no room.
constexpr std::size_t stored_on_trust = std::size_t{1} << 27;

[[noreturn]] void refuse_to_read() { throw InputError("cannot be read: " + std::generic_category().message(errno)); }

void check_file_size(std::size_t size) {
  if (size > limits::file_bytes) throw InputError(fmt::format("is over the limit of {} GiB", limits::file_bytes >> 30));
}

/// Fills the buffer, unless the input ends first.
std::string_view read_piece(int descriptor, std::span<char> buffer) {
  std::size_t size = 0;
  while (size < buffer.size()) {
    const ssize_t count = read(descriptor, &buffer[size], buffer.size() - size);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) refuse_to_read();
    if (count > 0) size += count;
  }
  return {buffer.data(), size};
}

}  // namespace

void Input::read_file() try {
  constexpr std::size_t least_mapped_bytes = std::size_t{1} << 25;
  const ReadDescriptor file(path_);
  struct stat status{};
  if (file.number() < 0 || fstat(file.number(), &status) != 0) refuse_to_read();
  const auto size = S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
  check_file_size(size);
  // Standard input may already have been read in part, and the files of /proc claim to be empty.
  if (size == 0 || path_ == "-") return read_stream(file.number());
  std::array<char, 16> start{};
  const bool compressed =
      pread(file.number(), start.data(), start.size(), 0) > 0 && is_compressed({start.data(), start.size()});
  if (compressed || size >= least_mapped_bytes) mapped_ = std::make_shared<MappedFile>(file.number(), size);
  if (!mapped_ || mapped_->text().empty()) {
    mapped_.reset();
    reserve_text(contents_, size);
    contents_.resize(size);
    contents_.resize(read_piece(file.number(), contents_).size());
  }
  if (InputLog::wants(path_)) log_contents();
  expand(std::nullopt);
} catch (const InputError& error) {
  fail(0, error.what());
}

void Input::log_contents() {
  Sha256 hash;
  const auto add = [&](std::string_view bytes) {
    hash.add(bytes);
    return true;
  };
  mapped_ ? mapped_->all_of(add) : add(contents_);
  InputLog::add(path_, hash);
}

void Input::take_expanded(Expansion& expansion) {
  if (const std::string text = expansion.note(); !text.empty()) note(0, text);
  expansion.kept.finish(contents_, mapped_);
}

// A pipe may never end, so what is compressed is expanded as it arrives.
void Input::read_stream(int descriptor) {
  Spool bytes;
  std::optional<Expansion> expansion;
  std::optional<Sha256> hash;
  if (InputLog::wants(path_)) hash.emplace();
  std::array<char, 1 << 16> buffer{};
  for (bool more = true; more;) {
    const std::string_view piece = read_piece(descriptor, buffer);
    more = piece.size() == buffer.size();
    if (bytes.size() == 0 && is_compressed(piece)) expansion.emplace(piece, limits::file_bytes, stored_on_trust);
    check_file_size(bytes.size() + piece.size());
    bytes.append(piece);
    if (hash) hash->add(piece);
    if (expansion) expansion->feed(piece);
  }
  if (hash) InputLog::add(path_, *hash);
  if (expansion && expansion->finish() <= stored_on_trust) return take_expanded(*expansion);
  bytes.finish(contents_, mapped_);
  if (!expansion) return;
  const std::size_t size = expansion->finish();
  expansion.reset();
  expand(size);
}

void Input::expand(std::optional<std::size_t> measured) {
  if (!is_compressed(contents())) return;
  {
    Expansion expansion(contents(), limits::file_bytes, measured.value_or(stored_on_trust));
    const auto feed = [&](std::string_view bytes) {
      expansion.feed(bytes);
      return true;
    };
    mapped_ ? mapped_->all_of(feed) : feed(contents_);
    measured = expansion.finish();
    if (measured == expansion.kept.size()) return take_expanded(expansion);
  }
  expand(measured);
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

Input::Input(std::filesystem::path path, Notes& notes) : path_(std::move(path)), notes_(&notes) { read_file(); }

Input Input::open_beside(const std::string& name) const {
  const std::filesystem::path path = path_.parent_path() / name;
  return {path == "-" ? "./-" : path, *notes_};
}

Input::Input(std::filesystem::path path, std::string bytes, Notes& notes)
    : path_(std::move(path)), contents_(std::move(bytes)), notes_(&notes) {
  decompress();
}

void Input::decompress() try { expand(std::nullopt); } catch (const InputError& error) {
  fail(0, error.what());
}

std::string Input::extension() const {
  const std::string last = lower_case(path_.extension().string());
  return last == ".gz" || last == ".bz2" || last == ".xz" ? lower_case(path_.stem().extension().string()) : last;
}

std::string Input::place(Index line) const { return line > 0 ? fmt::format("{}, line {}", name(), line) : name(); }

void Input::fail(Index line, std::string_view cause) const {
  throw FileError(place(line).append(": ").append(cause), name(), line);
}

void Input::note(Index line, std::string_view text) const { notes_->push_back(place(line).append(": ").append(text)); }

Index Input::line_at(std::size_t offset) const { return 1 + std::ranges::count(contents().substr(0, offset), '\n'); }

}  // namespace halpern::detail
