#include "requests/command.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "halpern/parallel/ordered_work.hpp"
#include "halpern/storage/atomic_file.hpp"
#include "halpern/version.hpp"
#include "requests/file_formats.hpp"
#include "requests/report/escape.hpp"

namespace halpern::requests {
namespace {

constexpr int json_format = 1;

bool same_file(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code error;
  if (std::filesystem::is_other(first, error)) return false;
  try {
    return detail::target_of(first) == detail::target_of(second);
  } catch (const InputError&) {
    return false;  // whoever opens such a path says what is wrong with it
  }
}

/// Under mpirun, rank 0 alone writes.
bool writes_files() { return detail::this_cluster().rank == 0; }

}  // namespace

void Command::set(const Option& option, const Value& value) {
  // A method file is read at once, and is an input like any other.
  const detail::InputLog log = record.watch_files();
  const std::size_t known_inputs = record.inputs().size();
  option.field.set(option.name, value);
  for (const auto& input : std::span(record.inputs()).subspan(known_inputs))
    paths.emplace_back("the method", input.name);
  record.add(option, value);
  const auto* path = std::get_if<std::string>(&value);
  if (path && option.value.starts_with("FILE")) paths.emplace_back(option.name, *path);
}

void Command::check_files(Host& host) const {
  for (const auto& [flag, path] : paths) {
    if (!flag.starts_with("--")) continue;
    if (writes_files()) detail::require_writable(path);
    for (const auto& [other, other_path] : paths) {
      if (other == flag || other_path.empty() || !same_file(path, other_path)) continue;
      throw OptionError(flag, fmt::format("{} would overwrite {}, which is also {}", flag, path, other));
    }
    if (const std::string note = misleading_name_note(flag, path); !note.empty() && writes_files()) host.tell(note);
  }
}

void Command::deliver(Reply reply, Host& host) const {
  Json whole{{"format", json_format}};
  whole.update(reply.fields);
  whole["version"] = version();
  whole["command"] = name;
  whole.update(record.json());
  reply.fields = std::move(whole);
  if (reply.report) reply.files["--report"] = reply.report->html(host.call());
  if (!reply.trace.empty()) reply.files["--trace"] = to_csv(reply.trace);

  // If one destination fails, the others still get the result.
  for (const auto& [flag, path] : paths) {
    if (flag == "--output") reply.files[flag] = json_text(reply.fields);
    try {
      if (writes_files() && reply.files.contains(flag)) detail::write_atomically(path, reply.files[flag]);
    } catch (const InputError& error) {
      reply.failure = error.what();
    }
  }
  host.deliver(reply);
  if (!reply.failure.empty()) throw InputError(reply.failure);
}

Options output_options() { return {{"--output", "FILE", "Write the result to a file, as JSON"}}; }

Options output_options(bool& report) {
  return join({output_options(), {{"--report", "FILE.html", "Write a page with plots, which works offline", report}}});
}

}  // namespace halpern::requests
