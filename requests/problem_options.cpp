#include "requests/problem_options.hpp"

#include "halpern/io/build.hpp"
#include "halpern/io/formats/flags.hpp"

namespace halpern::requests {
namespace {

template <Scalar T>
ProblemFile<T> requested_problem(const ProblemRequest& problem) {
  if (const auto* arrays = problem.as<detail::ProblemArrays>())
    return detail::array_problem<T>(*arrays, problem.reading);
  detail::Notes notes;
  const auto* own = problem.as<OwnProblem>();
  if (own == nullptr) return detail::parse_problem<T>(problem.open(notes), problem.reading);
  detail::allow_flags({problem.name, std::string(), notes}, problem.reading, "an operator of your own", {});
  ProblemFile<T> file;
  if constexpr (std::same_as<T, double>) {
    file.problem = own->in_double();
  } else {
    file.problem = own->in_mpfr();
  }
  file.kind = "custom";
  file.description = "your own operator, of dimension " + std::to_string(file.problem->size());
  return file;
}

}  // namespace

detail::Input ProblemRequest::open(detail::Notes& notes) const {
  return held ? detail::Input(name, std::get<std::string>(held->form), notes) : detail::Input(name, notes);
}

Options problem_options(ProblemRequest& problem) {
  ReadOptions& reading = problem.reading;
  return {
      {"PROBLEM", "FILE",
       "A table, a TOML problem file, MPS, LP, .nfg, .efg, .npy, Matrix Market or LIBSVM; - for standard input",
       problem},
      {"--as", "KIND", "Read a table as a game (the default) or as robust-ls", {reading.as, parse_table_kind}},
      {"--row-minimizes", "", "The row player minimises the matrix, as in the paper", reading.row_minimizes},
      {"--maximize", "", "Maximise an MPS or LP file's objective, whatever the file says", reading.maximize},
      {"--target", "COLUMN", "robust-ls: the column to predict, by name or by number from 1; the last by default",
       reading.target},
      {"--scale", "NAME", "robust-ls: standardize (the default), unit-rows or none", {reading.scale, parse_scaling}},
      {"--x-radius", "X", "robust-ls: the bound on each coefficient; 1 by default, and may be inf", reading.x_radius},
      {"--y-radius", "X", "robust-ls: how far each target may move; 1/2 by default, and may be inf", reading.y_radius},
      {"--weight", "X", "robust-ls: the price of moving the targets; 3/2 by default, and at least 1", reading.weight},
      {"--drop-text-columns", "", "Leave out a table's columns of text", reading.drop_text_columns},
      {"--drop-incomplete-rows", "", "robust-ls: leave out the rows with an empty or missing value",
       reading.drop_incomplete_rows},
      {"--header", "yes|no", "Whether a table's first row names the columns, where that is in doubt", reading.header},
      {"--row-names", "yes|no", "Whether a table's first column names the rows, where that is in doubt",
       reading.row_names},
      {"--decimal",
       "point|comma",
       "A table's decimal mark, where that is in doubt",
       {reading.decimal, parse_decimal_mark}},
      {"--encoding", "NAME", "The file's code page, such as windows-1251", reading.encoding}};
}

template <Scalar T>
ProblemFile<T> read_requested(const ProblemRequest& problem, Host* host, const Rational& rho) {
  ProblemRequest admitted = problem;
  admitted.reading.rho = rho;
  ProblemFile<T> file = requested_problem<T>(admitted);
  for (const std::string& note : file.notes) {
    if (host != nullptr) host->tell(note);
  }
  return file;
}

template ProblemFile<double> read_requested(const ProblemRequest&, Host*, const Rational&);
template ProblemFile<BigFloat> read_requested(const ProblemRequest&, Host*, const Rational&);

}  // namespace halpern::requests
