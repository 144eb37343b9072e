#include "cli/problem_options.hpp"

#include "cli/terminal.hpp"

namespace halpern::cli {

Options problem_options() {
  return {{"PROBLEM", "FILE", "A table or a problem file"},
          {"--row-minimizes", "", "The row player minimises the matrix, as in the paper"}};
}

ReadOptions read_options(const Arguments& arguments) {
  return {.row_player = arguments.has("--row-minimizes") ? RowPlayer::minimizes : RowPlayer::maximizes};
}

template <Scalar T>
ProblemFile<T> read_problem_argument(const Arguments& arguments) {
  ProblemFile<T> file = read_problem<T>(*arguments.text("PROBLEM"), read_options(arguments));
  for (const std::string& note : file.notes) tell(note);
  return file;
}

template ProblemFile<double> read_problem_argument(const Arguments&);
template ProblemFile<BigFloat> read_problem_argument(const Arguments&);

}  // namespace halpern::cli
