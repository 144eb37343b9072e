// The figures of docs/certified-schedules.md: the constants, the cost of choosing a schedule, and its speed in
// practice.

#include <fmt/core.h>

#include <cstdio>
#include <ctime>

#include "certify/schedule/comparison.hpp"
#include "halpern/halpern.hpp"

namespace {

using namespace halpern;

double cpu_milliseconds() { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void print_constants() {
  fmt::print("{:<12} {:<19} {:>9} {:>9} {:>6} {:>9} {:>6}  {}\n", "method", "L Lambda B sigma D", "paper", "certified",
             "ratio", "attained", "ms", "a, c, H");
  for (const Method method : {Method::storm, Method::single_call}) {
    for (const ScheduleQuery& query : {ScheduleQuery{method, 1, 1, 1, 1, 1}, ScheduleQuery{method, 1, 5, 7, 2, 1},
                                       ScheduleQuery{method, 8, 40, 57, 6, Rational(7, 5)}}) {
      const double start = cpu_milliseconds();
      const Certificate certificate = certify_schedule(query).certificate.value();
      const double attained = attained_constant(certificate).constant.get_d();
      const double paper = paper_constant(query).value();
      const double constant = certificate.constant.get_d();
      fmt::print("{:<12} {:<19} {:>9.6g} {:>9.5g} {:>6.4g} {:>9.4g} {:>6.0f}  {:.6g}, {:.6g}, {:.6g}\n",
                 name_of(method),
                 fmt::format("{} {} {} {} {:.3g}", query.L.get_d(), query.Lambda->get_d(), query.B.get_d(),
                             query.sigma.get_d(), query.D.get_d()),
                 paper, constant, paper / constant, attained, cpu_milliseconds() - start, certificate.a.get_d(),
                 certificate.c.get_d(), certificate.H.get_d());
    }
  }
}

/// The gap on the paper's random game, averaged over three games.
void print_gaps(Method method, ScheduleKind kind, Steps last) {
  constexpr int games = 3;
  std::vector<double> gaps;
  double planning = 0;
  Schedule<double> schedule;
  for (int seed = 0; seed < games; ++seed) {
    const MatrixGame<double> game(random_payoff<double>(50, 50, seed));
    const SolveOptions options{.method = method, .schedule = {.kind = kind}};
    const auto oracle = make_oracle(game, options);
    const double start = cpu_milliseconds();
    schedule = plan(*oracle, options).schedule.value();
    planning += (cpu_milliseconds() - start) / games;
    const auto run = make_run(method, *oracle, schedule);
    std::size_t column = 0;
    for (Steps steps = 10'000; steps <= last; steps *= 10, ++column) {
      run->advance(steps - run->steps());
      gaps.resize(std::max(gaps.size(), column + 1));
      gaps[column] += gap(game, run->point()).value() / games;
    }
  }
  fmt::print("{:<12} {:<10} {:>7.1f} {:>6.3g} {:>6.3g} {:>7.4g} ", name_of(method), name_of(kind), planning, schedule.a,
             schedule.c, schedule.H);
  for (const double value : gaps) fmt::print(" {:>7.4f}", value);
  fmt::print("\n");
}

}  // namespace

int main() try {
  print_constants();
  fmt::print("\nMean gap on three random 50 x 50 games; a, c and H are the last game's.\n");
  fmt::print("{:<12} {:<10} {:>7} {:>6} {:>6} {:>7}  {:>7} {:>7} {:>7} {:>7}\n", "method", "schedule", "plan ms", "a",
             "c", "H", "1e4", "1e5", "1e6", "1e7");
  for (const Method method : {Method::storm, Method::single_call}) {
    for (const ScheduleKind kind : {ScheduleKind::paper, ScheduleKind::certified, ScheduleKind::tuned}) {
      print_gaps(method, kind, method == Method::storm && kind == ScheduleKind::paper ? 10'000'000 : 1'000'000);
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
