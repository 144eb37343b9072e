#pragma once

#include "halpern/prox/ball.hpp"
#include "halpern/prox/l1.hpp"
#include "halpern/prox/product.hpp"
#include "halpern/prox/simplex.hpp"

namespace halpern::detail {

/// One of the built-in regularizers, as data.
template <Scalar T>
struct Block {
  enum class Kind { box, simplex, ball, l1 };

  Kind kind;
  Index first;
  Index size;
  T parameter{};  ///< a ball's radius, or the weight of l1
  Bounds<T> box{};
};

/// Appends the blocks of r, and returns false if one of them is the user's own.
template <Scalar T>
bool append_blocks(const Regularizer<T>& r, std::vector<Block<T>>& blocks) {
  using Kind = typename Block<T>::Kind;
  const Index first = blocks.empty() ? 0 : blocks.back().first + blocks.back().size;
  if (const auto* product = dynamic_cast<const Product<T>*>(&r)) {
    return std::ranges::all_of(product->blocks(), [&](const Prox<T>& part) { return append_blocks(*part, blocks); });
  }
  if (dynamic_cast<const Simplex<T>*>(&r)) {
    blocks.push_back({Kind::simplex, first, r.size()});
  } else if (const auto* ball = dynamic_cast<const Ball<T>*>(&r)) {
    blocks.push_back({Kind::ball, first, r.size(), ball->radius()});
  } else if (const auto* l1 = dynamic_cast<const L1<T>*>(&r)) {
    blocks.push_back({Kind::l1, first, r.size(), l1->weight()});
  } else if (std::optional<Bounds<T>> box = r.bounds()) {
    blocks.push_back({Kind::box, first, r.size(), T(0), std::move(*box)});
  } else {
    return false;
  }
  return true;
}

}  // namespace halpern::detail
