// With a folder of method files: the time of a file's step beside the hand-written stepper's.
// With a method file and a number of steps: its program at B = sigma = 1 in the SDPA format, for other solvers.

#include <fmt/core.h>

#include <ctime>

#include "certify/horizon/scaled_program.hpp"
#include "halpern/certify.hpp"

namespace {

using namespace halpern;

/// The two take turns, so that a change in the machine's speed reaches both.
template <Scalar T>
void race_steppers(const std::filesystem::path& file, Method method, Steps steps) {
  constexpr int rounds = 15;
  const MatrixGame<T> game(random_payoff<T>(50, 50));
  const SolveOptions options{.own_method = read_method(file)};
  const auto oracle = make_oracle(game, options);
  const Result<T> planned = plan(*oracle, options);
  Parameters<T> values = planned.parameters;
  values.try_emplace("power", 0.5);
  const std::array runs{
      make_run(*oracle, options, planned),
      make_run<T>(method, *oracle, {values["a"], values["c"], values["H"], values["power"]}, {}, Kernel::generic)};
  std::array<std::vector<double>, 2> times;
  for (int round = 0; round < 2 * rounds; ++round) {
    const std::clock_t start = std::clock();
    runs[round % 2]->advance(steps);
    times[round % 2].push_back(1e9 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
                               static_cast<double>(steps));
  }
  for (std::vector<double>& side : times) std::ranges::sort(side);
  fmt::print("{:<12} {:>5} {:>9.0f} {:>12.0f} {:>6.2f} {:>10.1e}\n", name_of(method), precision_of<T>(),
             times[0][rounds / 2], times[1][rounds / 2], times[0][rounds / 2] / times[1][rounds / 2],
             to_double(norm(runs[0]->point() - runs[1]->point())));
}

/// It is the scaled program that our solver gets. A comment gives the error for which its objective is 1.
void print_program(const std::filesystem::path& file, Steps steps) {
  const MethodDefinition method = read_method(file);
  const detail::horizon::ScaledProgram program({&detail::file_of(method), {}, {1, 1, 1, 1, 1, 0, 0}, steps, true},
                                               {steps});
  const detail::semidefinite::Block& block = program.blocks().front();
  const Index size = block.vectors.rows();
  fmt::print("*{}\n{}\n2\n{} -{}\n", program.unit(), block.inequalities.size() + block.zeros.size(), size,
             block.inequalities.size());
  for (const auto& inequality : block.inequalities) fmt::print("{} ", inequality.bound);
  for (std::size_t k = 0; k < block.zeros.size(); ++k) fmt::print("0 ");
  fmt::print("\n");

  int number = 0;
  const auto print_matrix = [&](const std::vector<detail::semidefinite::Product>& products) {
    for (Index j = 0; j < size; ++j) {
      for (Index i = 0; i <= j; ++i) {
        const auto entry = [&](int vector, Index k) {
          return vector < size ? static_cast<double>(vector == k) : block.vectors(k, vector - size);
        };
        double sum = 0;
        for (const auto [u, v] : products) sum += (entry(u, i) * entry(v, j) + entry(u, j) * entry(v, i)) / 2;
        if (sum != 0) fmt::print("{} 1 {} {} {}\n", number, i + 1, j + 1, sum);
      }
    }
  };
  print_matrix({{static_cast<int>(size), static_cast<int>(size)}});
  for (const auto& inequality : block.inequalities) {
    ++number;
    print_matrix(inequality.products);
    fmt::print("{0} 2 {0} {0} 1\n", number);
  }
  for (const auto& zero : block.zeros) {
    ++number;
    print_matrix({zero});
  }
}

}  // namespace

int main(int count, char** words) try {
  if (count == 3) print_program(words[1], std::stol(words[2]));
  if (count != 2) return count == 3 ? 0 : 2;
  const std::filesystem::path folder = words[1];
  fmt::print("{:<12} {:>5} {:>9} {:>12} {:>6} {:>10}\n", "method", "bits", "file, ns", "by hand, ns", "ratio", "apart");
  for (const auto& [name, method] : {std::pair{"storm.method", Method::storm},
                                     {"single_call.method", Method::single_call},
                                     {"anchored.method", Method::anchored}}) {
    race_steppers<double>(folder / name, method, 50'000);
    race_steppers<BigFloat>(folder / name, method, 300);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
