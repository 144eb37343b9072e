#include "tests/support/support.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <stdexcept>

namespace halpern::testing {

std::filesystem::path project_file(std::string_view relative) {
  return std::filesystem::path(HALPERN_SOURCE_DIR) / relative;
}

std::filesystem::path shared_file(std::string_view relative) {
  const std::filesystem::path shared = project_file("../shared").lexically_normal();
  if (!std::filesystem::is_directory(shared / "data")) {
    constexpr int skipped_status = 77;
    std::cout << "skipped: " << shared << " is absent\n" << std::flush;
    std::_Exit(skipped_status);
  }
  return shared / relative;
}

ScratchFolder::ScratchFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "halpern-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(std::string_view name, std::string_view contents) {
  std::ofstream(path_ / name, std::ios::binary) << contents;
  return path_ / name;
}

}  // namespace halpern::testing
