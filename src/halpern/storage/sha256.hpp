#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace halpern::detail {

/// The hash of FIPS 180-4, which `sha256sum` prints.
class Sha256 {
 public:
  enum class Code { fastest, portable };
  explicit Sha256(Code code = Code::fastest);

  void add(std::string_view bytes);
  /// Of all that has been added, in hexadecimal.
  [[nodiscard]] std::string digest() const;

 private:
  std::array<std::uint32_t, 8> state_;
  void (*compress_)(std::array<std::uint32_t, 8>& state, std::string_view blocks);
  std::string waiting_;  // less than a block
  std::uint64_t size_ = 0;
};

}  // namespace halpern::detail
