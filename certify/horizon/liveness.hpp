#pragma once

#include <bitset>
#include <boost/range/adaptor/reversed.hpp>
#include <map>

#include "halpern/recurrence/recurrence.hpp"

namespace halpern::detail::horizon {

/// Which of a run's vectors the z after its last step depends on. The others would only enlarge the program.
class Liveness {
 public:
  using Variables = std::bitset<recurrence::most_state_variables>;

  /// With `every_z`, z counts as needed after each step.
  Liveness(const recurrence::Recurrence& file, Steps steps, bool every_z) : file_(file), before_(steps + 1) {
    for (Steps t = steps; t >= 0; --t) {
      if (t == steps || (t > 0 && every_z)) before_[t].set(0);
      if (t == 0) break;
      const auto [entry, is_new] = of_step_.try_emplace(before_[t].to_ulong());
      if (is_new) entry->second = needed_for(file.step, before_[t]);
      for (const int id : file.step.nodes) {
        if (entry->second[id] && file.nodes[id].op == recurrence::Op::state) before_[t - 1].set(file.nodes[id].index);
      }
    }
    of_start_ = needed_for(file.start, before_[0]);
  }

  [[nodiscard]] const Variables& before_step(Steps t) const { return before_[t]; }
  /// By node.
  [[nodiscard]] const std::vector<bool>& of_step(Steps t) const { return of_step_.at(before_[t + 1].to_ulong()); }
  [[nodiscard]] const std::vector<bool>& of_start() const { return of_start_; }

 private:
  [[nodiscard]] std::vector<bool> needed_for(const recurrence::Update& update, const Variables& after) const {
    std::vector<bool> needed(file_.nodes.size());
    for (std::size_t variable = 0; variable < update.next.size(); ++variable) {
      if (after[variable]) needed[update.next[variable]] = true;
    }
    for (const int id : boost::adaptors::reverse(update.nodes)) {
      for (const int operand : {file_.nodes[id].left, file_.nodes[id].right}) {
        if (needed[id] && operand != recurrence::no_node) needed[operand] = true;
      }
    }
    return needed;
  }

  const recurrence::Recurrence& file_;
  std::vector<Variables> before_;
  std::map<unsigned long, std::vector<bool>> of_step_;
  std::vector<bool> of_start_;
};

}  // namespace halpern::detail::horizon
