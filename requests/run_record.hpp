#pragma once

#include "halpern/io/input/input_log.hpp"
#include "requests/option.hpp"
#include "requests/output.hpp"

namespace halpern::requests {

/// What it takes to repeat a run: the options that were given, and a hash of each input.
class RunRecord {
 public:
  /// The option has taken the value. One that only says where or how fast the result is made is left out.
  void add(const Option& option, const Value& value);

  /// While the result lives, the files that this thread reads are added.
  [[nodiscard]] detail::InputLog watch_files(bool wanted = true) {
    return detail::InputLog(wanted ? &inputs_ : nullptr);
  }

  [[nodiscard]] const std::vector<detail::HashedInput>& inputs() const { return inputs_; }

  /// The keys `options` and `inputs`.
  [[nodiscard]] Json json() const;

 private:
  Json options_ = Json::object();
  std::vector<detail::HashedInput> inputs_;
};

}  // namespace halpern::requests
