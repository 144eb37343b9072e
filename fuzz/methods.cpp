#include "fuzz/harness.hpp"
#include "halpern/recurrence/tape.hpp"

namespace halpern::fuzz {

void fuzz_method(detail::Input input) {
  using namespace detail::recurrence;
  input.decode(std::nullopt);
  const Tape tape(parse(std::string(input.contents()), "method", input.name()));
  ensure(tape.file.state.front() == "z" && tape.file.fingerprint().size() == 8);

  for (const Pass* pass : {&tape.start, &tape.step}) {
    // Each register is written before it is read, and the state only by an exchange.
    std::vector<bool> written(tape.registers);
    std::fill(written.begin() + (pass == &tape.start ? tape.anchor() : 0), written.begin() + tape.zero() + 1, true);
    for (const Instruction& instruction : pass->instructions) {
      for (const Term& term : instruction.terms)
        ensure(written.at(term.vector) && !tape.file.nodes.at(term.coefficient).is_vector);
      for (const int source : instruction.sources) ensure(written.at(source));
      for (const int target : instruction.targets) {
        ensure(target > tape.zero() && !written.at(target));
        written[target] = true;
      }
    }
    for (const auto& [variable, from] : pass->exchanges)
      ensure(variable < tape.state_size && from > tape.zero() && written.at(from));
  }

  Coefficients<double> values(tape.file, {1, 2, 1, 1, 0, 0}, {});
  tape.start.prepare(values, std::nullopt);
  for (Steps t = 0; t < 3; ++t) tape.step.prepare(values, t);
}

}  // namespace halpern::fuzz
