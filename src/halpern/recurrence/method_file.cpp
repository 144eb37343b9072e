#include "halpern/recurrence/method_file.hpp"

#include "halpern/io/input/input.hpp"

namespace halpern::detail::recurrence {
namespace {

/// 0 unless a run of t steps makes t times so many calls, whatever the oracle.
int calls_per_step(const Tape& tape) {
  const auto calls_oracle = [](const Instruction& instruction) { return !instruction.sources.empty(); };
  if (std::ranges::any_of(tape.start.instructions, calls_oracle)) return 0;
  int calls = 0;
  for (const Instruction& instruction : tape.step.instructions) {
    const bool batched = instruction.kind == Instruction::Kind::sample && instruction.scalar != no_node;
    if (batched || instruction.kind == Instruction::Kind::apply) return 0;
    calls += static_cast<int>(instruction.sources.size());
  }
  return calls;
}

/// Those in an exponent come last: tuning begins with factors of 4, which seldom suit them.
std::vector<std::string> tuning_directions(const Recurrence& file) {
  std::vector<std::string> names;
  names.reserve(file.parameters.size());
  for (const NamedValue& parameter : file.parameters) names.push_back(parameter.name);
  std::ranges::stable_sort(names, {}, [&](const std::string& name) { return file.is_in_exponent(name); });
  return names;
}

MethodDefinition definition_in(Input input, const std::string& name) {
  input.decode(std::nullopt);
  const auto file = std::make_shared<const Recurrence>(
      parse(std::string(input.contents().substr(0, most_bytes + 1)), name, input.name()));
  const auto tape = std::make_shared<const Tape>(*file);
  MethodInfo info{.name = name,
                  .calls_per_step = calls_per_step(*tape),
                  .directions = tuning_directions(*file),
                  .draws_samples = file->runs(Op::sample),
                  .file = file,
                  .fingerprint = file->fingerprint()};
  // A default may depend on the problem, so choose_defaults gives the values.
  for (const NamedValue& parameter : file->parameters) info.parameters.push_back({parameter.name, 0});
  // A batch that grows like t then takes some millions of samples, as other methods do.
  const auto has_growing_batch = [&](const Use& use) {
    return use.as == Use::As::batch && file->nodes[use.scalar].varies;
  };
  if (std::ranges::any_of(tape->step.uses, has_growing_batch)) info.default_steps = 2000;

  MethodDefinition method(std::move(info), code_of<double>(tape));
  method.add(code_of<BigFloat>(tape));
  return method;
}

}  // namespace

MethodDefinition definition_in_file(const std::filesystem::path& path) {
  Notes notes;
  Input input(path, notes);
  const bool compressed = std::ranges::count(std::array{".gz", ".bz2", ".xz"}, path.extension()) > 0;
  return definition_in(std::move(input), (compressed ? path.stem() : path).stem().string());
}

MethodDefinition definition_in_text(std::string text, const std::string& name) {
  Notes notes;
  return definition_in(Input(name, std::move(text), notes), name);
}

}  // namespace halpern::detail::recurrence
