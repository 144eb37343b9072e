#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "halpern/storage/sha256.hpp"

namespace halpern::detail {

struct HashedInput {
  std::string name;
  std::optional<std::string> sha256;  ///< absent for a function, which has no bytes
};

/// While it lives, each file that this thread reads is added to the list, with the hash of its bytes as they are
/// stored. That takes in pipes, which cannot be read again, and the files that another file names.
class InputLog {
 public:
  /// With null, nothing is hashed.
  explicit InputLog(std::vector<HashedInput>* inputs) : outer_(std::exchange(current_, inputs)) {}
  ~InputLog() { current_ = outer_; }
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;

  /// False if there is no list, or if the file is only being read again.
  static bool wants(const std::filesystem::path& path) {
    return current_ != nullptr && std::ranges::none_of(*current_, [&](const HashedInput& input) {
             std::error_code no_folder;
             return input.name == path || absolute(std::filesystem::path(input.name), no_folder) == path;
           });
  }
  static void add(const std::filesystem::path& path, const Sha256& hash) {
    if (wants(path)) current_->push_back({path.string(), hash.digest()});
  }

 private:
  static inline constinit thread_local std::vector<HashedInput>* current_ = nullptr;
  std::vector<HashedInput>* outer_;
};

}  // namespace halpern::detail
