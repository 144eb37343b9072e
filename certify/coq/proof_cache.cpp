#include "certify/coq/proof_cache.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "certify/embedded_files.hpp"
#include "halpern/error.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/storage/atomic_file.hpp"

namespace halpern::detail {
namespace {

constexpr std::string_view cache_advice = "set HALPERN_COQ_CACHE to a folder for the compiled proofs";

std::filesystem::path path_in_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::filesystem::path proof_folder(const std::string& coq_version) {
  if (const auto chosen = path_in_variable("HALPERN_COQ_CACHE"); !chosen.empty()) return absolute(chosen);
  std::filesystem::path cache = path_in_variable("XDG_CACHE_HOME");
  if (!cache.is_absolute()) cache = path_in_variable("HOME") / ".cache";
  if (!cache.is_absolute()) throw InputError(fmt::format("there is no home folder; {}", cache_advice));
  // The name only keeps releases apart. The sources themselves are compared before each use.
  std::string all;
  for (const EmbeddedFile& source : proof_sources()) all.append(source.path).append(source.text);
  return cache / "halpern" / fmt::format("coq-{}-{:016x}", coq_version, std::hash<std::string>{}(all));
}

/// Appends a module's source, after those of the modules that it requires.
void add_in_build_order(std::string module, std::vector<EmbeddedFile>& order) {
  std::ranges::replace(module, '.', '/');
  const auto is_module = [ending = "/" + module + ".v"](const EmbeddedFile& source) {
    return std::string("/").append(source.path).ends_with(ending);
  };
  if (std::ranges::any_of(order, is_module)) return;
  const auto sources = proof_sources();
  const auto source = std::ranges::find_if(sources, is_module);
  if (source == sources.end()) throw std::logic_error("the proofs have no module " + module);

  constexpr std::string_view require = "From Halpern Require ";
  const std::string_view text = source->text;
  for (std::size_t at = text.find(require); at != std::string_view::npos; at = text.find(require, at)) {
    at += require.size();
    std::istringstream names(std::string(text.substr(at, text.find(".\n", at) - at)));
    for (std::string name; names >> name;) {
      if (name != "Import" && name != "Export") add_in_build_order(name, order);
    }
  }
  order.push_back(*source);
}

/// The lock that proofs-check/coq/check takes too.
class ProofFolderLock {
 public:
  explicit ProofFolderLock(const std::filesystem::path& folder) {
    std::error_code error;
    create_directories(folder, error);
    descriptor_ = open((folder / ".lock").c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
      const std::string cause = error ? error.message() : std::generic_category().message(errno);
      throw InputError(fmt::format("cannot write to {}: {}; {}", folder.string(), cause, cache_advice));
    }
    while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK && !interrupt_requested()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
  }
  ~ProofFolderLock() { close(descriptor_); }
  ProofFolderLock(const ProofFolderLock&) = delete;
  ProofFolderLock& operator=(const ProofFolderLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace

ProofCache::ProofCache(Coqc coqc, Teller tell)
    : coqc_(std::move(coqc)), tell_(std::move(tell)), folder_(proof_folder(coqc_.version())) {}

std::string ProofCache::build(std::string_view module, bool afresh) const {
  std::vector<EmbeddedFile> order;
  add_in_build_order(std::string(module), order);
  const auto compiled = [&](const EmbeddedFile& source) { return (folder_ / source.path).replace_extension(".vo"); };

  const ProofFolderLock lock(folder_);
  throw_if_interrupted();
  for (const EmbeddedFile& source : order) {
    const std::filesystem::path path = folder_ / source.path;
    const std::optional<std::string> kept = contents_of(path);
    afresh = afresh || (kept && *kept != source.text);
    // What follows a changed file may rest on it.
    if (afresh || !kept || (exists(compiled(source)) && last_write_time(compiled(source)) < last_write_time(path))) {
      remove(compiled(source));
    }
    if (kept == source.text) continue;
    create_directories(path.parent_path());
    write_atomically(path, source.text);
  }

  std::erase_if(order, [&](const EmbeddedFile& source) { return exists(compiled(source)); });
  if (!order.empty()) tell_(fmt::format("compiling the proofs, once, into {}", folder_.string()));
  for (const EmbeddedFile& source : order) {
    const Coqc::Outcome outcome = coqc_.run(folder_, {"-R", ".", "Halpern", std::string(source.path)});
    if (!outcome.accepted) return fmt::format("{}\n{}", source.path, outcome.output);
  }
  return {};
}

void ProofCache::rebuild(std::string_view module) const {
  const std::string complaint = build(module, true);
  if (complaint.empty()) return;
  throw InputError(
      fmt::format("the proofs are written for Coq 8.16, and Coq {} does not compile {}", coqc_.version(), complaint));
}

void ProofCache::provide(std::string_view module) const {
  if (!build(module, false).empty()) rebuild(module);
}

bool ProofCache::repair(std::string_view module, const std::filesystem::path& scratch) const {
  if (compile(scratch, "Probe.v", fmt::format("From Halpern Require {}.\n", module)).accepted) return false;
  rebuild(module);
  return true;
}

Coqc::Outcome ProofCache::compile(const std::filesystem::path& folder, const std::string& name,
                                  std::string_view text) const {
  write_atomically(folder / name, text);
  return coqc_.run(folder, {"-noglob", "-R", folder_.string(), "Halpern", name});
}

}  // namespace halpern::detail
