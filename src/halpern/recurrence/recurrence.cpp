#include "halpern/recurrence/recurrence.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <map>

#include "halpern/io/input/input.hpp"

namespace halpern::detail::recurrence {

bool Recurrence::runs(Op op) const {
  const auto is_such = [&](int id) { return nodes[id].op == op; };
  return std::ranges::any_of(start.nodes, is_such) || std::ranges::any_of(step.nodes, is_such);
}

bool Recurrence::shares_samples() const {
  const auto share = [](const Node& first, const Node& second) {
    return first.op == Op::sample && second.op == Op::sample && first.index == second.index;
  };
  return std::ranges::adjacent_find(nodes, share) != nodes.end();
}

bool Recurrence::uses(Constant constant, const Section& section) const {
  std::vector<bool> in_default;
  const auto stands_in = [&](const Section& part) {
    return std::ranges::any_of(part, [&](int id) {
      const Node& node = nodes[id];
      if (node.op == Op::parameter) return static_cast<bool>(in_default[node.index]);
      return node.op == Op::constant && node.index == static_cast<int>(constant);
    });
  };
  for (const NamedValue& parameter : parameters) in_default.push_back(stands_in(parameter.nodes));
  return stands_in(section);
}

bool Recurrence::stays_in_domain(int vector) const {
  std::vector<bool> seen(state.size());
  for (; nodes[vector].op == Op::state; vector = step.next[nodes[vector].index]) {
    if (seen[nodes[vector].index]) return true;
    seen[nodes[vector].index] = true;
    if (!stays_in_domain(start.next[nodes[vector].index])) return false;
  }
  return nodes[vector].op == Op::anchor || nodes[vector].op == Op::prox;
}

bool Recurrence::is_in_exponent(std::string_view parameter) const {
  std::vector<bool> in_exponent(nodes.size());
  for (auto id = std::ssize(nodes) - 1; id >= 0; --id) {
    const Node& node = nodes[id];
    if (node.left != no_node && in_exponent[id]) in_exponent[node.left] = true;
    if (node.right != no_node && (in_exponent[id] || node.op == Op::power)) in_exponent[node.right] = true;
    if (node.op != Op::parameter || !in_exponent[id]) continue;
    if (parameters[node.index].name == parameter) return true;
    in_exponent[parameters[node.index].value] = true;
  }
  return false;
}

std::vector<int> Recurrence::sharing_sample(const Section& section, int first) const {
  std::vector<int> ids;
  for (auto id = std::ranges::lower_bound(section, first); id != section.end(); ++id) {
    if (nodes[*id].op != Op::sample || nodes[*id].index != nodes[first].index) break;
    ids.push_back(*id);
  }
  return ids;
}

// Stored checkpoints hold this, so it must not change for any file. In particular Op keeps its numbers.
std::string Recurrence::fingerprint() const {
  const auto checksum = [](const std::string& form) {
    return fmt::format("{:08x}", crc32_z(0, reinterpret_cast<const Bytef*>(form.data()), form.size()));
  };
  std::vector<std::string> sums;
  const auto sum_of = [&](int id) { return id == no_node ? std::string() : sums[id]; };
  for (const Node& node : nodes) {
    const std::string own = node.op == Op::number ? numbers[node.index].get_str()
                            : node.op == Op::parameter
                                ? parameters[node.index].name + sum_of(parameters[node.index].value)
                                : std::to_string(node.index);
    sums.push_back(
        checksum(fmt::format("{} {} {} {}", static_cast<int>(node.op), own, sum_of(node.left), sum_of(node.right))));
  }
  std::string values;
  for (const Update* update : {&start, &step}) {
    for (const int id : update->next) values += sums[id];
  }
  return checksum(values);
}

std::string Recurrence::at(Place place, std::string_view cause) const {
  return fmt::format("{}, line {}, column {}: {}", file, place.line, place.column, cause);
}

void Recurrence::fail(Place place, std::string_view cause) const {
  throw FileError(at(place, cause), file, place.line);
}

}  // namespace halpern::detail::recurrence
