#pragma once

#include <memory>
#include <string_view>

#include "halpern/io/input/spool.hpp"

namespace halpern::detail {

/// Whether the bytes begin as gzip, bzip2 or xz does.
bool is_compressed(std::string_view bytes);

class Decompressor;

struct Compression {
  std::string_view name{};
  std::unique_ptr<Decompressor> (*open)() = nullptr;
  /// How each member begins, if the format's own tool passes over other bytes at the end. That of xz refuses them.
  std::string_view mark{};
};

/// Expands the members of a compressed file as their bytes arrive. Throws InputError if they are damaged or expand
/// beyond `most_bytes`.
class Expansion {
 public:
  /// `start` is the file's beginning, and tells its format. The expansion is kept only for as long as it stays within
  /// `most_kept`.
  Expansion(std::string_view start, std::size_t most_bytes, std::size_t most_kept);
  ~Expansion();
  Expansion(const Expansion&) = delete;
  Expansion& operator=(const Expansion&) = delete;

  void feed(std::string_view bytes);
  /// Returns the expanded size, unless the last member is cut short.
  [[nodiscard]] std::size_t finish() const;
  /// What to tell the user of bytes that followed the last member; empty if there were none but zeros.
  [[nodiscard]] std::string note() const;

  Spool kept;

 private:
  [[nodiscard]] bool may_be_member(std::string_view bytes) const;

  Compression format_;
  std::unique_ptr<Decompressor> member_;  ///< null between members
  std::size_t most_bytes_;
  std::size_t most_kept_;
  std::size_t size_ = 0;
  std::size_t member_bytes_ = 0;  ///< read so far
  std::size_t trailing_bytes_ = 0;
};

}  // namespace halpern::detail
