#include "halpern/io/input/compression.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>

#include <array>
#include <span>

#include "halpern/error.hpp"
#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail {

/// One member of a compressed file.
class Decompressor {
 public:
  enum class State { going, ended, damaged };

  Decompressor() = default;
  virtual ~Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  /// Takes what it reads off the front of `bytes`, and what it fills off the front of `room`.
  virtual State run(std::string_view& bytes, std::span<char>& room) = 0;
  /// The output is being thrown away, so its checksum need not be computed.
  virtual void skip_checksum() {}

 protected:
  /// The three libraries name their streams' fields alike.
  template <class Stream, class Step>
  static auto advance(Stream& stream, std::string_view& bytes, std::span<char>& room, Step step) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(bytes.data()));
    stream.avail_in = static_cast<unsigned>(bytes.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(room.data());
    stream.avail_out = static_cast<unsigned>(room.size());
    const auto status = step();
    bytes.remove_prefix(bytes.size() - stream.avail_in);
    room = room.last(stream.avail_out);
    return status;
  }
};

namespace {

class GzipMember final : public Decompressor {
 public:
  GzipMember() {
    constexpr int gzip_window = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
  }
  ~GzipMember() override { inflateEnd(&stream_); }

  State run(std::string_view& bytes, std::span<char>& room) override {
    const int status = advance(stream_, bytes, room, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    if (status == Z_STREAM_END) return State::ended;
    return status == Z_OK || status == Z_BUF_ERROR ? State::going : State::damaged;
  }
  void skip_checksum() override { inflateValidate(&stream_, 0); }

 private:
  z_stream stream_{};
};

class Bzip2Member final : public Decompressor {
 public:
  Bzip2Member() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Member() override { BZ2_bzDecompressEnd(&stream_); }

  State run(std::string_view& bytes, std::span<char>& room) override {
    const int status = advance(stream_, bytes, room, [&] { return BZ2_bzDecompress(&stream_); });
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status == BZ_STREAM_END) return State::ended;
    return status == BZ_OK ? State::going : State::damaged;
  }

 private:
  bz_stream stream_{};
};

class XzMember final : public Decompressor {
 public:
  XzMember() {
    if (lzma_stream_decoder(&stream_, limits::xz_memory_bytes, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~XzMember() override { lzma_end(&stream_); }

  State run(std::string_view& bytes, std::span<char>& room) override {
    const lzma_ret status = advance(stream_, bytes, room, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_MEMLIMIT_ERROR) {
      throw InputError(fmt::format("its xz dictionary is over the limit of {} MiB", limits::xz_memory_bytes >> 20));
    }
    if (status == LZMA_STREAM_END) return State::ended;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? State::going : State::damaged;
  }

 private:
  lzma_stream stream_{};
};

template <class Member>
std::unique_ptr<Decompressor> open_member() {
  return std::make_unique<Member>();
}

Compression compression_of(std::string_view bytes) {
  if (bytes.starts_with("\x1f\x8b")) return {"gzip", open_member<GzipMember>, "\x1f\x8b"};
  if (bytes.starts_with("\xFD\x37zXZ")) return {"xz", open_member<XzMember>};
  // A table may begin with BZh too, so the mark of the first block, or of the end, must follow the block size.
  if (bytes.size() > 4 && bytes.starts_with("BZh")) {
    const std::string_view mark = bytes.substr(4, 6);
    if (mark == "1AY&SY" || mark == "\x17rE8P\x90") return {"bzip2", open_member<Bzip2Member>, "BZh"};
  }
  return {};
}

}  // namespace

bool is_compressed(std::string_view bytes) { return compression_of(bytes).open != nullptr; }

Expansion::Expansion(std::string_view start, std::size_t most_bytes, std::size_t most_kept)
    : format_(compression_of(start)), most_bytes_(most_bytes), most_kept_(most_kept) {}

Expansion::~Expansion() = default;

bool Expansion::may_be_member(std::string_view bytes) const {
  const std::string_view missing = format_.mark.substr(std::min(member_bytes_, format_.mark.size()));
  return missing.starts_with(bytes.substr(0, missing.size()));
}

void Expansion::feed(std::string_view bytes) {
  if (trailing_bytes_ > 0) {
    trailing_bytes_ += bytes.size();
    return;
  }
  std::array<char, 1 << 16> buffer{};
  while (true) {
    throw_if_interrupted();
    if (!member_) {
      const std::size_t padding = bytes.find_first_not_of('\0');
      if (padding == std::string_view::npos) return;
      bytes.remove_prefix(padding);
      member_ = format_.open();
      member_bytes_ = 0;
    }
    if (!may_be_member(bytes)) {
      trailing_bytes_ = member_bytes_ + bytes.size();
      member_.reset();
      return;
    }
    if (size_ > most_kept_) member_->skip_checksum();
    std::span<char> room = buffer;
    const std::size_t offered = bytes.size();
    const Decompressor::State state = member_->run(bytes, room);
    member_bytes_ += offered - bytes.size();
    if (state == Decompressor::State::damaged) throw InputError(fmt::format("the {} data is damaged", format_.name));
    if (state == Decompressor::State::ended) member_.reset();

    const std::size_t count = buffer.size() - room.size();
    size_ += count;
    if (size_ > most_bytes_) throw InputError(fmt::format("expands beyond the limit of {} MiB", most_bytes_ >> 20));
    if (size_ <= most_kept_) kept.append({buffer.data(), count});
    if (bytes.empty() && !room.empty()) return;
  }
}

std::size_t Expansion::finish() const {
  if (member_) throw InputError(fmt::format("the {} data is cut short", format_.name));
  return size_;
}

std::string Expansion::note() const {
  if (trailing_bytes_ == 0) return "";
  return fmt::format("ignored {} after the end of the {} data", count_of(static_cast<Index>(trailing_bytes_), "byte"),
                     format_.name);
}

}  // namespace halpern::detail
