#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

using Produce = std::function<std::string(Index piece)>;
using Consume = std::function<void(Index piece, std::string_view result)>;

/// Produces pieces 0, …, count − 1 on so many threads, at the caller's working precision, and consumes each in that
/// order on the calling thread. So the outcome does not depend on the number of threads, and only a few results for
/// each thread are held at once. An exception from either function ends the work and reaches the caller.
///
/// In a cluster the processes share the producing and every one consumes all. A call from inside `produce` stays in
/// its own process.
void for_each_in_order(Index count, int threads, const Produce& produce, const Consume& consume);

/// Processes that all make the same calls to for_each_in_order.
struct Cluster {
  int rank = 0;
  int size = 1;
  /// Gives every process the bytes of each, in order of rank.
  std::function<std::vector<std::string>(const std::string& mine)> exchange{};
};

/// The calling thread's cluster, which is this process alone unless it is assigned to.
Cluster& this_cluster();

}  // namespace halpern::detail
