#pragma once

#include "halpern/recurrence/graph.hpp"
#include "halpern/recurrence/tokens.hpp"

namespace halpern::detail::recurrence {

enum class Part { parameter, start, step, claim };

/// What the names in an expression stand for.
struct Scope {
  Part part = Part::parameter;
  std::map<std::string, int> assigned{};  ///< so far in this part; in a claim, at the end of the step
  std::set<std::string> assigned_in_step{};
};

/// Whether the language gives the name a meaning of its own.
bool is_reserved(std::string_view name);

/// Reads one expression from the statement, and gives its node.
int read_expression(Statement& statement, const Scope& scope, const Recurrence& file, Graph& graph);
/// Reads `sample(…)`, and gives a node for each of its points.
std::vector<int> read_sample(Statement& statement, const Scope& scope, const Recurrence& file, Graph& graph);

}  // namespace halpern::detail::recurrence
