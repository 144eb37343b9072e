#pragma once

#include <map>
#include <set>
#include <tuple>

#include "halpern/recurrence/recurrence.hpp"

namespace halpern::detail::recurrence {

/// Adds nodes to a recurrence: checks their types, and makes equal expressions one node.
class Graph {
 public:
  explicit Graph(Recurrence& file) : file_(file) {}

  [[nodiscard]] const Node& operator[](int id) const { return file_.nodes[id]; }

  int leaf(Op op, int index, Place place);
  int number(const Rational& value, Place place);
  /// Any other operation but `sample`.
  int operation(Op op, int left, int right, Place place);
  /// One node for each point.
  std::vector<int> sample(std::vector<int> points, int batch, Place place);

  /// The node, or the zero vector for a plain 0. Refuses another scalar with `cause`.
  int as_vector(int id, Place place, std::string_view cause);
  void require_scalar(int id, Place place, std::string_view cause) const;

  /// The nodes that were asked for since the last call.
  Section close_section();

 private:
  int shared(const Node& node);
  int append(Node node);

  Recurrence& file_;
  std::map<std::tuple<Op, int, int, int>, int> known_;
  std::set<int> section_;
  int samples_ = 0;
};

}  // namespace halpern::detail::recurrence
