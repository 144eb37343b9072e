#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "cli/cluster.hpp"
#include "cli/dispatch.hpp"
#include "cli/terminal.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/scalars/gmp_memory.hpp"

namespace {

constexpr const char* no_memory = "the problem does not fit in memory";

/// It allocates nothing, and may be called on any thread.
[[noreturn]] void exit_without_memory() {
  std::fprintf(stderr, "halpern: %s\n", no_memory);
  std::_Exit(static_cast<int>(halpern::requests::ExitStatus::bad_input));
}

}  // namespace

int main(int argc, char** argv) {
  using namespace halpern::cli;
  using halpern::requests::ExitStatus;
  // A file that passes the size limit is then a failed write with a message, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  halpern::detail::on_gmp_out_of_memory(exit_without_memory);
  Terminal terminal({argv + 1, argv + argc});
  try {
    join_cluster(terminal.words());
    const ExitStatus status = dispatch(terminal);
    leave_cluster();
    return static_cast<int>(status);
  } catch (const halpern::detail::Interrupted& interrupted) {
    terminal.tell(interrupted.what());
    return static_cast<int>(ExitStatus::failure);
  } catch (const std::bad_alloc&) {
    terminal.tell(no_memory);
  } catch (const std::exception& error) {
    terminal.tell(error.what());
  }
  return static_cast<int>(ExitStatus::bad_input);
}
