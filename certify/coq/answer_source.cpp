#include "certify/coq/answer_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "certify/coq/answer_budget.hpp"
#include "certify/coq/exact_sequence_form.hpp"
#include "certify/coq/literals.hpp"
#include "halpern/error.hpp"

namespace halpern::detail {
namespace {

/// A Numeral of Answers/Numerals.v, as an argument.
std::string coq_numeral(const Rational& value) {
  const std::string text = to_exact_string(value);
  return text.find_first_of("-/") == std::string::npos ? text : "(" + text + ")";
}

std::string coq_side(const std::optional<Rational>& side) {
  return side ? "(side " + coq_numeral(*side) + ")" : "None";
}

/// Coq takes seconds over a numeral of its own that has a few hundred digits.
std::string coq_bound(const Rational& bound) {
  constexpr std::size_t longest = 500;
  const std::string plain = coq_rational(bound);
  return plain.size() <= longest ? plain : fmt::format("number ({})", bound.get_str());
}

std::string coq_lines(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : fmt::format("[\n  {}]", fmt::join(items, ";\n  "));
}

/// The terms of a Form.
class CoqForm {
 public:
  void add(Index variable, const Rational& coefficient) {
    if (coefficient == 0) return;
    terms_ += fmt::format("{}term {} {}", terms_.empty() ? "" : "; ", variable + 1, coq_numeral(coefficient));
  }
  [[nodiscard]] std::string text() const { return "[" + terms_ + "]"; }

 private:
  std::string terms_;
};

mpz_class witness_denominator(std::span<const Rational> values) {
  std::size_t longest = 0;
  for (const Rational& value : values) longest = std::max(longest, bytes_of(value));
  mpz_class denominator = 1;
  for (const Rational& value : values) {
    if (mpz_divisible_p(denominator.get_mpz_t(), value.get_den_mpz_t()) != 0) continue;
    denominator = lcm(denominator, value.get_den());
    AnswerBudget(longest).charge(denominator, values.size());
  }
  return denominator;
}

std::string coq_witness(std::string_view name, std::span<const Rational> values) {
  const mpz_class denominator = witness_denominator(values);
  std::vector<std::string> numerators;
  for (const Rational& value : values) {
    numerators.push_back(coq_hexadecimal(value.get_num() * (denominator / value.get_den())));
  }
  return fmt::format("Definition {} : Witness := over {} {}%whole.\n", name, coq_hexadecimal(denominator),
                     coq_lines(numerators));
}

/// A theorem of Answers/, at the file's definitions.
struct AnswerClaim {
  std::string_view predicate;
  std::string_view checker;
  std::string_view subject;    ///< the arguments of both
  std::string_view witnesses;  ///< the checker's others
};

std::string answer_file(const AnswerClaim& claim, const Enclosure& bounds, std::string_view problem,
                        std::string_view witnesses) {
  std::string text =
      "(* A halpern answer, format 1. To check it: halpern check FILE.v\n"
      "   Variables, rows and columns are numbered from 1, in the order of the problem's file. *)\n"
      "From Halpern Require Import Answer.\n\n";
  if (bounds.lower) text += fmt::format("Definition lower : Q := {}.\n", coq_bound(*bounds.lower));
  if (bounds.upper) text += fmt::format("Definition upper : Q := {}.\n", coq_bound(*bounds.upper));
  return text + fmt::format(
                    "\n{4}\n{5}\nLemma accepted : {1} {2} {3} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.\n\n"
                    "Theorem certified_answer : {0} {2}.\nProof. exact ({0}_sound {2} {3} accepted). Qed.\n",
                    claim.predicate, claim.checker, claim.subject, claim.witnesses, problem, witnesses);
}

/// The rows, and then the bounds: the checker finds the multipliers of those by itself.
std::string coq_program(const MpsData<Rational>& program) {
  std::vector<CoqForm> rows(program.rows.size());
  for (std::size_t k = 0; k < program.values.size(); ++k) {
    rows[program.positions[k].row].add(program.positions[k].column, program.values[k]);
  }
  std::vector<std::string> constraints;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto& [lower, upper] = program.rows[i];
    constraints.push_back(fmt::format("constraint {} {} {}", coq_side(lower), rows[i].text(), coq_side(upper)));
  }
  CoqForm cost;
  for (Index j = 0; j < std::ssize(program.columns); ++j) {
    cost.add(j, program.cost[j]);
    const auto& [lower, upper] = program.columns[j];
    if (lower || upper) constraints.push_back(fmt::format("bounds {} {} {}", coq_side(lower), j + 1, coq_side(upper)));
  }
  const std::string relaxation = fmt::format(
      "(* The theorem is about the relaxation: so many columns should be whole numbers, but here may be any. *)\n"
      "Definition {} : N := {}.\n\n",
      relaxation_mark, program.relaxed_columns);
  return (program.relaxed_columns > 0 ? relaxation : "") +
         fmt::format(
             "Definition program : Program := {{|\n  sense := {};\n  offset := number {};\n  cost := {};\n"
             "  constraints := {}\n|}}.\n",
             program.maximize ? "Maximise" : "Minimise", coq_numeral(program.constant), cost.text(),
             coq_lines(constraints));
}

std::string coq_matrix(const std::vector<CoqForm>& forms) {
  std::vector<std::string> rows(forms.size());
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = forms[i].text();
  return coq_lines(rows);
}

std::string game_answer(const GameData<Rational>& game, const Verification& found) {
  std::vector<CoqForm> rows(game.payoff.rows);
  game.payoff.for_each([&](Index i, Index j, const Rational& entry) { rows[i].add(j, entry); });
  return answer_file(
      {"value_between", "check_value", "game lower upper", "(strategy x None) (strategy y None)"}, found.objective,
      fmt::format("Definition game : Game := matrix_game {} {} {} {}.\n", game.row_minimizes ? "Minimise" : "Maximise",
                  game.payoff.rows, game.payoff.columns, coq_matrix(rows)),
      coq_witness("x", found.witnesses.x) + coq_witness("y", found.witnesses.y));
}

std::string coq_treeplex(std::string_view name, const Treeplex& treeplex) {
  std::vector<std::string> sets;
  for (const auto& set : treeplex.sets()) {
    std::vector<Index> actions(set.end - set.first);
    std::iota(actions.begin(), actions.end(), set.first + 1);
    sets.push_back(fmt::format("information_set {} [{}]%positive", set.parent + 1, fmt::join(actions, "; ")));
  }
  return fmt::format("Definition {} := treeplex {} {}.\n", name, treeplex.size(), coq_lines(sets));
}

/// The bounds are those of the two plans, which may be rounded far below the point's last digit.
std::string tree_answer(const GameTree<Rational>& tree, const Witnesses& behavior, int digits,
                        const ShortenBound& shorten) {
  const ExactSequenceForm form(tree);
  std::array<Rational, 2> secured;
  std::string witnesses;
  for (const int player : {0, 1}) {
    const std::string name = player == 0 ? "x" : "y";
    const std::vector<Rational> plan =
        form.plan(player, player == 0 ? behavior.x : behavior.y, 4 * static_cast<mp_bitcnt_t>(digits) + 32);
    std::vector<Rational> replies = form.secured(player, plan);
    secured[player] = replies[0];
    const mpz_class denominator = witness_denominator(plan);
    for (Rational& reply : replies) reply *= denominator;
    witnesses += coq_witness(name, plan) + coq_witness("replies_to_" + name, replies);
  }
  std::vector<CoqForm> rows(form.strategies(0).size());
  for (const auto& [place, payoff] : form.payoffs()) rows[place.first].add(place.second, payoff);
  return answer_file({"value_between", "check_value", "game lower upper",
                      "(strategy x (Some replies_to_x)) (strategy y (Some replies_to_y))"},
                     {shorten(secured[0], Rounding::down), shorten(-secured[1], Rounding::up)},
                     fmt::format("{}{}Definition game : Game := tree_game first_player second_player {}.\n",
                                 coq_treeplex("first_player", form.strategies(0)),
                                 coq_treeplex("second_player", form.strategies(1)), coq_matrix(rows)),
                     witnesses);
}

std::optional<std::string> program_answer(const MpsData<Rational>& program, const Verification& found) {
  const auto& [x, y, ray] = found.witnesses;
  const auto file = [&](const AnswerClaim& claim, const std::string& witnesses) {
    return answer_file(claim, found.objective, coq_program(program), witnesses);
  };
  if (found.infeasible) return file({"infeasible", "check_infeasible", "program", "ray"}, coq_witness("ray", ray));
  if (found.unbounded) {
    return file({"unbounded", "check_unbounded", "program", "x ray"}, coq_witness("x", x) + coq_witness("ray", ray));
  }
  const std::string for_lower = program.maximize ? "x" : "y";
  const std::string for_upper = program.maximize ? "y" : "x";
  const auto witness = [&](const std::string& name) {
    return coq_witness(name, name == "x" ? found.witnesses.x : found.witnesses.y);
  };
  if (found.objective.lower && found.objective.upper) {
    return file({"optimum_between", "check_between", "program lower upper", for_lower + " " + for_upper},
                witness("x") + witness("y"));
  }
  if (found.objective.lower) {
    return file({"optimum_at_least", "check_at_least", "program lower", for_lower}, witness(for_lower));
  }
  if (found.objective.upper) {
    return file({"optimum_at_most", "check_at_most", "program upper", for_upper}, witness(for_upper));
  }
  return std::nullopt;
}

}  // namespace

void require_coq_answer(const AnyProblemData<Rational>& problem, const std::string& description) {
  const auto* program = std::get_if<MpsData<Rational>>(&problem);
  const auto is_zero = [](const auto& entry) { return entry.second == 0; };
  if (std::holds_alternative<GameData<Rational>>(problem)) return;
  if (const auto* game = std::get_if<TreeData<Rational>>(&problem)) {
    const ExactSequenceForm within_limit(game->tree);
    return;
  }
  if (program != nullptr && std::ranges::all_of(program->quadratic, is_zero)) return;
  throw InputError("--coq proves the answers of matrix games, game trees and linear programs, but this problem is: " +
                   description);
}

std::optional<std::string> coq_answer(const AnyProblemData<Rational>& problem, Verification found, int digits,
                                      const ShortenBound& shorten) {
  if (const auto* game = std::get_if<TreeData<Rational>>(&problem)) {
    return tree_answer(game->tree, found.witnesses, digits, shorten);
  }
  auto& [lower, upper] = found.objective;
  if (lower) lower = shorten(*lower, Rounding::down);
  if (upper) upper = shorten(*upper, Rounding::up);
  if (const auto* game = std::get_if<GameData<Rational>>(&problem)) return game_answer(*game, found);
  return program_answer(std::get<MpsData<Rational>>(problem), found);
}

}  // namespace halpern::detail
