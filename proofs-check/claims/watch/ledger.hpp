#pragma once

#include <functional>

#include "claims/statement.hpp"
#include "claims/watch/tally.hpp"

namespace halpern::detail::claims {

/// Which claims to check, and how hard.
struct Request {
  ClaimSet claims;
  Rational tighten = 1;            ///< multiplies the right side of every lemma
  bool stop_at_violation = false;  ///< of each claim, when only the witness matters
};

/// Judges statements about one run and adds them to the tallies. A statement is violated only if the least that its
/// left side can be exceeds the most that its right side can be.
template <Scalar T>
class Ledger {
 public:
  /// `covered` are the claims whose hypothesis the run meets, and `context` goes into any witness.
  Ledger(const Request& request, const ClaimSet& covered, std::function<Details()> context, Tallies& tallies);

  [[nodiscard]] bool wants(const ClaimSet& claims) const { return (wanted_ & claims).any(); }
  [[nodiscard]] bool wants(Claim claim) const { return wanted_[index_of(claim)]; }

  /// Ignores a claim that is not wanted.
  void check(Steps t, const Statement<T>& statement, Basis basis = Basis::direct,
             const std::function<Details()>& details = {});
  /// The next checks on the sample tree sum over more than one path.
  void note_branching() { branching_ = true; }
  /// The run has the values that the user gave.
  void note_given_schedule() { given_schedule_ = true; }
  /// The claim is about this run, but cannot be evaluated on it.
  void note_untested(Claim claim) { ++(*tallies_)[index_of(claim)].untested; }

 private:
  [[nodiscard]] Violation violation_of(Steps t, const Statement<T>& statement, std::size_t part, const T& right,
                                       Basis basis) const;

  ClaimSet wanted_;
  ClaimSet covered_;
  Approx<T> tighten_;
  bool stop_at_violation_;
  bool branching_ = false;
  bool given_schedule_ = false;
  std::function<Details()> context_;
  Tallies* tallies_;
};

/// For a witness.
template <Scalar T>
std::string constants_text(const Setting<T>& s) {
  return "L = " + to_string(s.L.value, 9) + ", B = " + to_string(s.B.value, 9) +
         ", sigma = " + to_string(s.sigma.value, 9) + ", Lambda = " + to_string(s.Lambda.value, 9);
}

extern template class Ledger<double>;
extern template class Ledger<BigFloat>;

}  // namespace halpern::detail::claims
