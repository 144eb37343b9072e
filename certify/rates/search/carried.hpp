#pragma once

#include "certify/rates/search/subspace.hpp"
#include "certify/rates/statement/stage.hpp"

namespace halpern::detail::rates {

/// What a proof uses beyond the plain facts. Each makes the program larger.
struct Extras {
  bool shadow = false;    ///< the same run without noise
  bool cycles = false;    ///< that ∂r is monotone around triangles
  bool solution = false;  ///< the facts between z* and a step's new points
  bool memory = false;    ///< the subgradients of all the last step's proxes
  bool narrow = false;    ///< what a positive mu or rho says beyond monotonicity
};

/// Changes each unknown to its difference from the one before, which is small, and so takes z* and G(z*) out of it.
std::vector<Shear> increments(const Stage& stage);

/// The vectors that outlast a step, which are its items: z₀, the variables, and G and ∂r where they are known. Less
/// their shares of z* and G(z*), they are sums of slots.
class Carried {
 public:
  /// The slots are those items that are independent. Throws Unprovable if a share of z* or G(z*) changes with t.
  Carried(const TimedMethod& method, const Extras& extras);

  /// Each new slot is a sum of the present ones.
  void change_slots(const std::vector<Row>& sums);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::vector<Form> passed(const Stage& stage) const;
  /// The items as sums of slots.
  [[nodiscard]] const std::vector<Row>& items() const { return in_slots_; }

  struct Item {
    enum class Part { vector, G, subgradient };
    int run;       ///< −1 for z₀
    int variable;  ///< or, from −1 down, the real run's proxes from its last
    Part part = Part::vector;
    Rational of_solution = 0, of_force = 0;
  };

 private:
  [[nodiscard]] std::optional<Form> in_stage(const Item& item, const Stage& stage) const;
  [[nodiscard]] Form centred(const Item& item, const Stage& stage) const;
  void choose_items(const Stage& first, const Extras& extras);
  bool relate(const Stage& stage, std::vector<Row>& rows, int& columns);
  void write_layout();

  const TimedMethod* method_;
  int runs_;
  std::vector<Item> items_;
  std::vector<Row> in_slots_, of_items_;
  Layout layout_;
};

}  // namespace halpern::detail::rates
