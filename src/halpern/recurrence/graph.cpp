#include "halpern/recurrence/graph.hpp"

#include <fmt/core.h>

#include <utility>

namespace halpern::detail::recurrence {

int Graph::leaf(Op op, int index, Place place) {
  return shared({.op = op, .index = index, .is_vector = op >= Op::zero, .place = place});
}

int Graph::number(const Rational& value, Place place) {
  const auto index = std::ranges::find(file_.numbers, value) - file_.numbers.begin();
  if (index == std::ssize(file_.numbers)) file_.numbers.push_back(value);
  return leaf(Op::number, static_cast<int>(index), place);
}

int Graph::operation(Op op, int left, int right, Place place) {
  const auto is_vector = [&](int id) { return id != no_node && (*this)[id].is_vector; };
  bool gives_vector = is_vector(left) || is_vector(right);
  switch (op) {
    case Op::add:
    case Op::subtract:
      if (!gives_vector) break;
      for (int* side : {&left, &right}) {
        *side = as_vector(*side, place,
                          op == Op::add ? "a scalar cannot be added to a vector"
                                        : "a scalar and a vector cannot be subtracted from each other");
      }
      break;
    case Op::multiply:
      if (is_vector(left)) std::swap(left, right);
      require_scalar(left, place, "this is a product of two vectors; only a claim can have one, as dot(x, y)");
      break;
    case Op::divide:
      require_scalar(right, place, "nothing can be divided by a vector");
      break;
    case Op::negate:
    case Op::mean:
      break;
    case Op::apply:
      left = as_vector(left, place, "G needs a vector, but has a scalar");
      gives_vector = true;
      break;
    case Op::prox:
      left = as_vector(left, place, "prox(x, eta) needs a vector for x, but has a scalar");
      require_scalar(right, place, "prox(x, eta) needs a scalar for eta, but has a vector");
      gives_vector = true;
      break;
    case Op::norm:
    case Op::dot:
      left = as_vector(left, place, "norm and dot need vectors, but this has a scalar");
      if (op == Op::dot) right = as_vector(right, place, "dot needs two vectors, but has a scalar");
      gives_vector = false;
      break;
    default:
      if (!gives_vector) break;
      file_.fail(place, op == Op::power ? "a power needs scalars, but has a vector"
                                        : "this function needs scalars, but has a vector");
  }
  return shared({.op = op, .left = left, .right = right, .is_vector = gives_vector, .place = place});
}

std::vector<int> Graph::sample(std::vector<int> points, int batch, Place place) {
  if (batch != no_node) require_scalar(batch, place, "the batch must be a scalar, but is a vector");
  for (int& point : points) point = as_vector(point, place, "sample needs vectors, but has a scalar");
  for (int& id : points) {
    id = append({.op = Op::sample, .left = id, .right = batch, .index = samples_, .is_vector = true, .place = place});
  }
  ++samples_;
  return points;
}

int Graph::as_vector(int id, Place place, std::string_view cause) {
  const Node& node = (*this)[id];
  if (node.is_vector) return id;
  if (node.op != Op::number || file_.numbers[node.index] != 0) file_.fail(place, cause);
  return leaf(Op::zero, 0, place);
}

void Graph::require_scalar(int id, Place place, std::string_view cause) const {
  if ((*this)[id].is_vector) file_.fail(place, cause);
}

Section Graph::close_section() {
  const std::set<int> ids = std::exchange(section_, {});
  return {ids.begin(), ids.end()};
}

int Graph::shared(const Node& node) {
  const auto key = std::tuple(node.op, node.left, node.right, node.index);
  const auto found = known_.find(key);
  if (found == known_.end()) return known_[key] = append(node);
  section_.insert(found->second);
  return found->second;
}

int Graph::append(Node node) {
  if (file_.nodes.size() == most_nodes) {
    file_.fail(node.place, fmt::format("a method file may have at most {} operations, numbers and names", most_nodes));
  }
  node.varies = node.is_vector || node.op == Op::t;
  for (const int operand : {node.left, node.right}) node.varies |= operand != no_node && (*this)[operand].varies;
  const int id = static_cast<int>(file_.nodes.size());
  file_.nodes.push_back(node);
  section_.insert(id);
  return id;
}

}  // namespace halpern::detail::recurrence
