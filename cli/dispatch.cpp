#include "cli/dispatch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "halpern/error.hpp"
#include "halpern/storage/atomic_file.hpp"
#include "halpern/version.hpp"
#include "requests/commands.hpp"

namespace halpern::cli {
namespace {

using requests::Command, requests::ExitStatus, requests::Option;

std::string overview(const std::vector<Command>& commands) {
  std::string text = "halpern: stochastic monotone variational inequalities, with guarantees\n\n";
  for (const Command& command : commands) text += fmt::format("  halpern {:<18} {}\n", command.name, command.summary);
  return text + "\nhalpern COMMAND --help lists a command's options, and halpern --version gives the version.\n" +
         "Exit status: 0 done, converged or proved; 1 refuted, or the tolerance was not reached; 2 bad input; "
         "3 undecided.\n";
}

/// Removes the command's name from the front of the words.
const Command& take_command(const std::vector<Command>& commands, std::vector<std::string>& words) {
  const std::string first = words.front();
  words.erase(words.begin());
  const bool has_second = !words.empty() && !words.front().starts_with('-');
  std::string choices;
  for (const Command& command : commands) {
    if (command.name == first) return command;
    if (!command.name.starts_with(first + " ")) continue;
    if (!has_second) return command;
    if (command.name == first + " " + words.front()) {
      words.erase(words.begin());
      return command;
    }
    choices += (choices.empty() ? "" : ", ") + command.name;
  }
  if (!choices.empty())
    throw InputError(fmt::format("'{} {}' is not a command; try: {}", first, words.front(), choices));
  throw InputError("'" + first + "' is not a command; halpern --help lists them");
}

std::string related_commands(const std::vector<Command>& commands, const Command& command) {
  const std::string family = command.name.substr(0, command.name.find(' ')) + " ";
  std::string text;
  for (const Command& other : commands) {
    if (other.name != command.name && other.name.starts_with(family)) text += "\n  halpern " + other.name + " --help";
  }
  return text.empty() ? text : "\n\nSee also:" + text;
}

/// A file that goes to standard output takes the summary's place there, so that it can be read back.
Terminal::Shows what_to_show(const Command& command, bool json) {
  Terminal::Shows shows = json ? Terminal::Shows::json : Terminal::Shows::summary;
  for (const auto& [flag, path] : command.paths) {
    if (!flag.starts_with("--") || detail::descriptor_named(path) != STDOUT_FILENO) continue;
    if (!json || flag == "--output") shows = Terminal::Shows::nothing;
  }
  return shows;
}

}  // namespace

ExitStatus dispatch(Terminal& terminal) {
  std::vector<std::string> words = terminal.words();
  const std::vector<Command> commands = requests::all_commands();
  if (words.empty() || words.front() == "--help" || words.front() == "-h" || words.front() == "help") {
    print(overview(commands));
    return ExitStatus::success;
  }
  if (words.front() == "--version") {
    print(fmt::format("halpern {}\n", version()));
    return ExitStatus::success;
  }

  Command command = take_command(commands, words);
  bool json = false;
  command.options.push_back({"--json", "", "Print one JSON object in place of the summary", json});
  CLI::App app(command.summary, "halpern " + command.name);
  app.footer("Example:\n  " + command.example + related_commands(commands, command));
  for (const Option& option : command.options) {
    const bool positional = !option.name.starts_with('-');
    if (!positional && option.value.empty()) {
      app.add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    app.add_option(option.name)
        ->description(option.help)
        ->type_name(option.value)
        ->required(positional)
        ->multi_option_policy(option.repeatable ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::TakeLast);
  }

  try {
    std::ranges::reverse(words);  // the order in which CLI11 takes them
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return ExitStatus::success;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see halpern {} --help", error.what(), command.name));
  }

  for (const Option& option : command.options) {
    const std::vector<std::string>& texts = app.get_option(option.name)->results();
    for (const std::string& text : texts) {
      if (option.repeatable || &text == &texts.back()) command.set(option, text);
    }
  }
  command.check_files(terminal);
  const auto is_json_file = [](const auto& file) { return file.first == "--output"; };
  terminal.show(what_to_show(command, json), std::ranges::any_of(command.paths, is_json_file));
  const detail::InputLog log = command.record.watch_files(terminal.needs_fields());
  requests::Reply reply = command.run(terminal);
  const ExitStatus status = reply.status;
  command.deliver(std::move(reply), terminal);
  return status;
}

}  // namespace halpern::cli
