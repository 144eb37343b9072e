// The tuned kernels beside plain loops, on one core. Arguments: a word that a case's name must contain, and "avx2" to
// keep the kernels off AVX-512.

#include <fmt/core.h>
#include <hwy/targets.h>

#include <ctime>
#include <deque>

#include "bench/kernels/plain_loops.hpp"
#include "halpern/halpern.hpp"

using namespace halpern;

namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

template <class Work>
double nanoseconds_per_step(Steps steps, Work work) {
  const double start = cpu_seconds();
  work(steps);
  return (cpu_seconds() - start) * 1e9 / static_cast<double>(steps);
}

/// The two sides take turns, so that a change in the machine's speed reaches both. They run the same schedule, and the
/// residuals show that both solve the problem.
template <Scalar T, class MakePlain>
void race(const std::string& name, const Problem<T>& problem, Steps steps, Steps plain_steps, MakePlain make_plain) {
  constexpr int rounds = 7;
  const auto oracle = problem.oracle(OracleKind::uniform);
  for (const Method method : {Method::single_call, Method::storm}) {
    const Schedule<T> schedule = *plan(*oracle, {.method = method}).schedule;
    const auto run = make_run(method, *oracle, schedule);
    const plain::Loop loop =
        make_plain({method == Method::storm, to_double(schedule.a), to_double(schedule.c), to_double(schedule.H)});
    std::vector<double> ours;
    std::vector<double> theirs;
    std::vector<double> their_point;
    for (int round = 0; round < rounds; ++round) {
      ours.push_back(nanoseconds_per_step(steps, [&](Steps count) { run->advance(count); }));
      theirs.push_back(nanoseconds_per_step(plain_steps, [&](Steps count) { their_point = loop(count); }));
    }
    const auto as_far = make_run(method, *oracle, schedule);
    as_far->advance(rounds * plain_steps);
    const Vector<T> point = as_vector<double>(their_point).cast<T>();
    fmt::print("{:<26} {:<12} {:<12} {:>9.1f} {:>10.1f} {:>7.1f}   {:.2e} {:.2e}\n", name, name_of(method),
               run->kernel(), median(ours), median(theirs), median(theirs) / median(ours),
               to_double(residual(problem, as_far->point())), to_double(residual(problem, point)));
    std::fflush(stdout);
  }
}

void race_game(const std::string& name, Index size, Steps steps) {
  const MatrixGame<double> game(random_payoff<double>(size, size));
  race(name, game, steps, steps,
       [&](const plain::Parameters& parameters) { return plain::game(game.payoff().data(), size, parameters); });
}

/// A step of `storm` on games of many sizes, which take turns.
void time_sizes() {
  constexpr int rounds = 7;
  const std::vector<Index> sizes{50, 64, 65, 128, 362, 363, 1000, 1448, 2048, 2049, 3162, 5000};
  std::deque<MatrixGame<double>> games;
  std::vector<std::unique_ptr<Oracle<double>>> oracles;
  std::vector<std::unique_ptr<Run<double>>> runs;
  for (const Index size : sizes) {
    oracles.push_back(games.emplace_back(random_payoff<double>(size, size)).oracle(OracleKind::uniform));
    runs.push_back(
        make_run(Method::storm, *oracles.back(), *plan(*oracles.back(), {.method = Method::storm}).schedule));
  }
  std::map<Index, std::vector<double>> times;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t k = 0; k < sizes.size(); ++k)
      times[sizes[k]].push_back(
          nanoseconds_per_step(30'000'000 / sizes[k], [&](Steps count) { runs[k]->advance(count); }));
  }
  for (const auto& [size, of_size] : times) {
    fmt::print("sizes: storm on {0} x {0} takes {1:.0f} ns, {2:.2f} an action, {3:.2f} times that of 1000 x 1000\n",
               size, median(of_size), median(of_size) / static_cast<double>(size),
               median(of_size) / median(times[1000]));
  }
}

void race_precise_game(const std::string& name) {
  const Precision bits(256);
  constexpr unsigned digits = 76;  // 254 bits in Boost: the same four limbs
  const Matrix<double> payoff = random_payoff<double>(50, 50);
  race(name, MatrixGame<BigFloat>(payoff.cast<BigFloat>()), 2000, 2000,
       [&](const plain::Parameters& parameters) { return plain::precise_game(payoff.data(), 50, parameters, digits); });
}

void race_regression(const std::string& name, Index rows, Steps plain_steps) {
  constexpr Index features = 81;
  const Matrix<double> data = sqrt(3.0) * random_payoff<double>(rows, features + 1);
  const Vector<double> target = (data.col(0) + data.col(1) + data.col(features)) / sqrt(3.0);
  const RobustLeastSquares<double> problem(data.leftCols(features), target);
  race(name, problem, 1 << 19, plain_steps, [&](const plain::Parameters& parameters) {
    return plain::regression(problem.examples().data(), target.data(), rows, features, parameters);
  });
}

/// What it takes only to fetch random stretches of an array that large, with the samples known ahead.
void time_memory(Index lines, Index length) {
  constexpr Index ahead = 8;
  const std::vector<double> data(lines * length, 1.0);
  std::vector<Index> order(20'000'000 / length + ahead);
  Random random({});
  for (Index& line : order) line = random.index(lines) * length;
  double sum = 0;
  const double time = nanoseconds_per_step(std::ssize(order) - ahead, [&](Steps count) {
    for (Steps k = 0; k < count; ++k) {
      for (Index j = 0; j < length; j += 8) {
        __builtin_prefetch(&data[order[k + ahead] + j], 0, 2);
        sum += data[order[k] + j];
      }
    }
  });
  if (sum > 0) fmt::print("memory: one of {} lines of {} doubles takes {:.1f} ns\n", lines, length, time);
}

}  // namespace

int main(int argc, char** argv) try {
  std::string filter;
  for (const std::string_view word : std::span(argv + 1, argc - 1)) {
    if (word == "avx2") hwy::DisableTargets(HWY_AVX3);
    if (word != "avx2") filter = word;
  }
  const std::vector<std::pair<std::string, std::function<void(const std::string&)>>> cases{
      {"game 50 x 50", [](const auto& name) { race_game(name, 50, 100'000); }},
      {"game 1000 x 1000", [](const auto& name) { race_game(name, 1000, 2000); }},
      {"sizes", [](const auto&) { time_sizes(); }},
      {"regression 21263 x 81", [](const auto& name) { race_regression(name, 21263, 4000); }},
      {"regression 212630 x 81", [](const auto& name) { race_regression(name, 212630, 200); }},
      {"256 bits, 50 x 50", race_precise_game},
      {"memory", [](const auto&) {
         time_memory(2000, 1000);
         time_memory(21263, 81);
         time_memory(212630, 81);
       }}};
  fmt::print("{:<26} {:<12} {:<12} {:>9} {:>10} {:>7}   residuals at equal steps\n", "problem", "method", "kernel",
             "ns/step", "plain", "ratio");
  for (const auto& [name, run] : cases) {
    if (name.find(filter) != std::string::npos) run(name);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
