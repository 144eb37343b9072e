#include "halpern/storage/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <string>

#include "halpern/error.hpp"

namespace halpern::detail {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_to_write(const fs::path& path, int error) {
  throw InputError("cannot write " + path.string() + ": " + std::generic_category().message(error));
}

/// Renaming onto a device, a pipe or an inherited descriptor would replace it instead of writing to it.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  const bool inherited = path == "/dev/stdout" || path == "/dev/stderr" || path.parent_path() == "/dev/fd";
  return inherited || fs::is_other(path, ignored);
}

/// The file behind any symbolic links, which must stay links.
fs::path target_of(const fs::path& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) refuse_to_write(path, error.value());
  return target;
}

/// Writes and closes; returns 0 or the error's number.
int write_and_close(int file, std::string_view contents, bool sync) {
  int error = 0;
  while (!contents.empty() && error == 0) {
    const ssize_t written = ::write(file, contents.data(), contents.size());
    if (written >= 0) contents.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && sync && ::fsync(file) != 0) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

}  // namespace

void require_writable(const fs::path& path) {
  std::error_code ignored;
  if (path.empty()) throw InputError("the name of a file to write is empty");
  if (fs::is_directory(path, ignored)) refuse_to_write(path, EISDIR);
  if (fs::exists(path, ignored) && ::access(path.c_str(), W_OK) != 0) refuse_to_write(path, errno);
  if (!is_stream(path) && ::access((target_of(path).parent_path() / "").c_str(), W_OK) != 0)
    refuse_to_write(path, errno);
}

void write_atomically(const fs::path& path, std::string_view contents) {
  require_writable(path);
  if (is_stream(path)) {
    const int file = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (const int error = file < 0 ? errno : write_and_close(file, contents, false)) refuse_to_write(path, error);
    return;
  }

  static std::atomic<unsigned> drafts = 0;
  const fs::path target = target_of(path);
  fs::path draft;
  int file = -1;
  do {
    draft = target.parent_path() / (".halpern-" + std::to_string(::getpid()) + "-" + std::to_string(drafts++));
    file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (file < 0 && errno == EEXIST);
  if (file < 0) refuse_to_write(path, errno);

  if (struct stat old{}; ::stat(target.c_str(), &old) == 0) ::fchmod(file, old.st_mode);
  int error = write_and_close(file, contents, true);
  if (error == 0 && ::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    ::unlink(draft.c_str());
    refuse_to_write(path, error);
  }
}

}  // namespace halpern::detail
