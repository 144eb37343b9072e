#include "halpern/io/input/gzip.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <array>

#include "halpern/error.hpp"

namespace halpern::detail {

GzipExpansion::GzipExpansion(std::size_t most_bytes, std::size_t most_kept)
    : stream_(std::make_unique<z_stream>()), most_bytes_(most_bytes), most_kept_(most_kept) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2(stream_.get(), gzip_window) != Z_OK) throw std::bad_alloc();
}

GzipExpansion::~GzipExpansion() { inflateEnd(stream_.get()); }

void GzipExpansion::feed(std::string_view bytes) {
  z_stream& stream = *stream_;
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::array<char, 1 << 16> buffer{};
  while (true) {
    if (between_members_) {
      const bool only_padding = bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string_view::npos;
      if (only_padding) return;
      inflateReset(&stream);
      between_members_ = false;
    }
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) return;  // it needs more bytes
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("the gzip data is damaged");
    between_members_ = status == Z_STREAM_END;

    const std::size_t count = buffer.size() - stream.avail_out;
    size_ += count;
    if (size_ > most_bytes_) throw InputError(fmt::format("expands beyond the limit of {} MiB", most_bytes_ >> 20));
    if (size_ <= most_kept_) {
      kept.append(buffer.data(), count);
    } else {
      inflateValidate(&stream, 0);
    }
  }
}

std::size_t GzipExpansion::finish() const {
  if (!between_members_) throw InputError("the gzip data is cut short");
  return size_;
}

std::string gunzip(std::string_view bytes, std::size_t most_bytes) {
  // A larger expansion is measured before it is stored, so that an endless one takes no memory.
  constexpr std::size_t stored_on_trust = std::size_t{1} << 27;
  GzipExpansion first(most_bytes, stored_on_trust);
  first.feed(bytes);
  const std::size_t size = first.finish();
  if (size == first.kept.size()) return std::move(first.kept);

  std::string().swap(first.kept);
  GzipExpansion second(size, size);
  second.kept.reserve(size + 1);
  second.feed(bytes);
  return std::move(second.kept);
}

}  // namespace halpern::detail
