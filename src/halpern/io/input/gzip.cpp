#include "halpern/io/input/gzip.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <array>
#include <memory>

#include "halpern/error.hpp"

namespace halpern::detail {
namespace {

/// Returns the expanded size, and appends the expansion to `kept` for as long as that stays within `most_kept`.
std::size_t inflate_members(std::string_view bytes, std::size_t most_bytes, std::size_t most_kept, std::string& kept) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());

  std::array<char, 1 << 16> buffer{};
  for (std::size_t size = 0;;) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw InputError("the gzip data is cut short");
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("the gzip data is damaged");
    const std::size_t count = buffer.size() - stream.avail_out;
    size += count;
    if (size > most_bytes) throw InputError(fmt::format("expands beyond the limit of {} MiB", most_bytes >> 20));
    if (size <= most_kept) kept.append(buffer.data(), count);
    if (status != Z_STREAM_END) continue;
    const bool only_padding = bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string_view::npos;
    if (only_padding) return size;
    inflateReset(&stream);
  }
}

}  // namespace

std::string gunzip(std::string_view bytes, std::size_t most_bytes) {
  // A larger expansion is measured before it is stored, so that an endless one takes no memory.
  constexpr std::size_t stored_on_trust = std::size_t{1} << 27;
  std::string expanded;
  const std::size_t size = inflate_members(bytes, most_bytes, stored_on_trust, expanded);
  if (size > expanded.size()) {
    expanded.clear();
    expanded.reserve(size + 1);
    inflate_members(bytes, most_bytes, size, expanded);
  }
  return expanded;
}

}  // namespace halpern::detail
