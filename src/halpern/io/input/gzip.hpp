#pragma once

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace halpern::detail {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

/// Expands the members of a gzip file as their bytes arrive. Throws InputError if they are damaged or expand beyond
/// `most_bytes`.
class GzipExpansion {
 public:
  /// The expansion is kept, and its checksums are tested, only for as long as it stays within `most_kept`.
  GzipExpansion(std::size_t most_bytes, std::size_t most_kept);
  ~GzipExpansion();
  GzipExpansion(const GzipExpansion&) = delete;
  GzipExpansion& operator=(const GzipExpansion&) = delete;

  void feed(std::string_view bytes);
  /// Returns the expanded size, unless the last member is cut short.
  [[nodiscard]] std::size_t finish() const;

  std::string kept;

 private:
  std::unique_ptr<z_stream_s> stream_;
  std::size_t most_bytes_;
  std::size_t most_kept_;
  std::size_t size_ = 0;
  bool between_members_ = false;
};

std::string gunzip(std::string_view bytes, std::size_t most_bytes);

}  // namespace halpern::detail
