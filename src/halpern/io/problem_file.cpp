#include "halpern/io/problem_file.hpp"

#include "halpern/io/build.hpp"

namespace halpern {

template <Scalar T>
ProblemFile<T> read_problem(const std::filesystem::path& path, const ReadOptions& options) {
  detail::ProblemData<T> data = detail::read_problem_data<T>(path, options);
  ProblemFile<T> file =
      std::visit([&](auto& problem) { return detail::build_problem<T>(std::move(problem), data.name); }, data.problem);
  file.notes.insert(file.notes.begin(), data.notes.begin(), data.notes.end());
  return file;
}

template ProblemFile<double> read_problem(const std::filesystem::path&, const ReadOptions&);
template ProblemFile<BigFloat> read_problem(const std::filesystem::path&, const ReadOptions&);

}  // namespace halpern
