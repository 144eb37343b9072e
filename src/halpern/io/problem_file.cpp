#include "halpern/io/problem_file.hpp"

#include "halpern/error.hpp"

namespace halpern {

template <Scalar T>
ProblemFile<T> read_problem(const std::filesystem::path& path, const ReadOptions& /*options*/) {
  throw InputError(path.string() + ": no reader knows this format");
}

template ProblemFile<double> read_problem(const std::filesystem::path&, const ReadOptions&);
template ProblemFile<BigFloat> read_problem(const std::filesystem::path&, const ReadOptions&);

}  // namespace halpern
