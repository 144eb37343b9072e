#include "certify/horizon/search.hpp"

#include <fmt/core.h>

#include "certify/horizon/scaled_program.hpp"

namespace halpern::detail::horizon {
namespace {

constexpr Steps most_steps_in_one_program = 24;
/// In multiplications of one iteration, of which a core does some 10¹⁰ a second.
constexpr double most_work_of_one_program = 1.1e10;
constexpr double work_for_longer_links = 1e9;
constexpr double most_work_of_chain = 3e10;
constexpr double most_numbers_of_chain = 2.5e8;

Question shortened(Question question, Steps most) {
  question.steps = std::min(question.steps, most);
  return question;
}

/// From the first few stages.
semidefinite::Cost cost_of(const Question& question, const Layout& layout) {
  semidefinite::Cost largest;
  unroll(shortened(question, 4 * layout.steps_per_stage), layout, [&](const Stage& stage) {
    const semidefinite::Cost cost = semidefinite::cost_of(
        stage.carried, std::ssize(stage.constraints) + std::ssize(stage.orthogonal_pairs()), std::ssize(stage.passed));
    if (cost.work > largest.work) largest = cost;
  });
  const double stages = static_cast<double>(question.steps) / static_cast<double>(layout.steps_per_stage);
  return {stages * largest.work, stages * largest.numbers};
}

/// Shorter runs go first, since even writing down a program that is far too large takes long.
bool fits_one_program(const Question& question) {
  if (question.steps > most_steps_in_one_program) return false;
  for (Steps steps = 1;; steps = std::min(2 * steps, question.steps)) {
    if (cost_of(shortened(question, steps), {steps}).work > most_work_of_one_program) return false;
    if (steps == question.steps) return true;
  }
}

bool fits_chain(const Question& question, const Layout& layout) {
  const auto [work, numbers] = cost_of(question, layout);
  return work <= most_work_of_chain && numbers <= most_numbers_of_chain;
}

class Search {
 public:
  Search(const Question& question, const std::function<void(const std::string&)>& progress)
      : question_(question), progress_(progress) {}

  Attempt run() {
    const bool whole = fits_one_program(question_);
    if (whole && attempt({question_.steps})) return *best_;
    Layout last{question_.steps};
    if (question_.steps > 1 && fits_chain(question_, {1})) {
      last = best_variant();
      const Layout wide = with_longest_links(last);
      if (attempt(wide) || (wide.steps_per_stage > 1 && attempt(last))) return *best_;
    }
    if (!best_) throw Unprovable("the program for this method and so many steps is too large; ask for fewer steps");
    // A class of one operator, such as mu = L, can leave the solver nothing to hold on to.
    for (const double slack : {1e-6, 1e-3}) {
      last.slack = slack;
      if (!best_->mean_square) attempt(last);
    }
    return *best_;
  }

 private:
  [[nodiscard]] Layout with_longest_links(Layout layout) const {
    for (const Steps steps : {2, 3, 4, 6, 8, 12}) {
      Layout wider = layout;
      wider.steps_per_stage = steps;
      if (steps >= question_.steps || cost_of(question_, wider).work > work_for_longer_links) break;
      layout = wider;
    }
    return layout;
  }

  void tell(const std::string& doing) const {
    if (progress_) progress_(doing);
  }

  [[nodiscard]] semidefinite::Solution solved(const ScaledProgram& program, double tolerance) const {
    const auto progress = [&](int iteration, double gap) {
      tell(fmt::format("iteration {}, gap {:.1e}", iteration, gap));
    };
    return semidefinite::solve(program.blocks(), {tolerance, progress});
  }

  /// Adds the shadow, the cycles and the memory where they pay for their cost on a short run.
  [[nodiscard]] Layout best_variant() const {
    constexpr double work_of_pilot = 5e7;
    constexpr double worthwhile = 0.98;
    const double work_of_step = cost_of(question_, {1}).work / static_cast<double>(question_.steps);
    const Question pilot =
        shortened(question_, static_cast<Steps>(std::clamp(work_of_pilot / work_of_step, 16.0, 128.0)));
    const auto bound_with = [&](const Layout& layout) {
      const ScaledProgram program(pilot, layout);
      return sqrt(solved(program, 1e-3).bound) * program.unit();
    };
    Layout best{1};
    double least = bound_with(best);
    const auto try_adding = [&](std::initializer_list<bool Layout::*> parts) {
      Layout layout = best;
      for (const auto part : parts) layout.*part = true;
      if (!fits_chain(question_, layout)) return;
      if (const double bound = bound_with(layout); bound < worthwhile * least)
        std::tie(least, best) = std::pair(bound, layout);
    };
    const Setting& setting = question_.setting;
    if (question_.file->runs(recurrence::Op::sample) && (setting.sigma > 0 || setting.B > 0))
      try_adding({&Layout::shadow});
    if (setting.unconstrained) return best;
    try_adding({&Layout::cycles});
    if (passes_more_with_memory()) try_adding({&Layout::memory});
    if (passes_more_with_memory() && !best.cycles) try_adding({&Layout::memory, &Layout::cycles});
    return best;
  }

  [[nodiscard]] bool passes_more_with_memory() const {
    return cost_of(question_, {.steps_per_stage = 1, .memory = true}).work > cost_of(question_, {1}).work;
  }

  /// True if the solver converged and its multipliers passed.
  bool attempt(const Layout& layout) {
    constexpr int most_rescalings = 2;
    constexpr double large_trace = 100;
    const bool chain = layout.steps_per_stage < question_.steps;
    std::vector<double> inflation;
    for (int rescalings = 0;; ++rescalings) {
      tell("writing the program");
      const ScaledProgram program(question_, layout, inflation);
      const semidefinite::Solution solution = solved(program, chain ? 1e-4 : 1e-7);
      Attempt found{layout};
      if (!solution.multipliers.empty()) {
        tell("checking the multipliers");
        found.mean_square = checked_bound(question_, layout, program.in_stages_terms(solution));
      }
      // A value far below the bound is one of the solver's own allowances, and not the program's.
      if (solution.value &&
          (solution.multipliers.empty() || solution.bound < (chain ? 1.1 : 1.001) * *solution.value)) {
        found.estimate = sqrt(*solution.value) * program.unit();
      }
      if (found.mean_square == 0) found.estimate = 0;
      if (!best_ || (found.mean_square && (!best_->mean_square || *found.mean_square < *best_->mean_square)))
        best_ = found;
      if (found.estimate && found.mean_square) return true;

      // The worst case has outgrown the linear problems that gave the scale.
      if (!chain || rescalings == most_rescalings || !(std::ranges::max(solution.traces) > large_trace)) return false;
      inflation.resize(solution.traces.size(), 1);
      double largest = 1;
      for (std::size_t k = 0; k < inflation.size(); ++k) {
        largest = std::max(largest, solution.traces[k]);
        inflation[k] *= sqrt(largest);
      }
    }
  }

  const Question& question_;
  const std::function<void(const std::string&)>& progress_;
  std::optional<Attempt> best_;
};

}  // namespace

Attempt search(const Question& question, const std::function<void(const std::string&)>& progress) {
  return Search(question, progress).run();
}

}  // namespace halpern::detail::horizon
