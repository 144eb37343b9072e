#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace halpern::testing {

/// A file of this project, such as "examples/rotation.toml".
std::filesystem::path project_file(std::string_view relative);

/// A file of the folder `shared` beside the checkout, such as "data/games/rps.csv". Where that folder is absent, the
/// test ends here and CTest reports it as skipped.
std::filesystem::path shared_file(std::string_view relative);

/// A folder of its own for a test, removed with the object.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Writes a file into the folder and returns its path.
  std::filesystem::path write(std::string_view name, std::string_view contents);

 private:
  std::filesystem::path path_;
};

}  // namespace halpern::testing
