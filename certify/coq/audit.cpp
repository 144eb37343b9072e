#include "certify/coq/audit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certify/coq/literals.hpp"
#include "halpern/io/input/text.hpp"

namespace halpern::detail {
namespace {

/// Opens the guarantee of a method file. Its recurrence keeps the file's names, which computing it would lose.
constexpr std::string_view open_method_guarantee =
    R"(  let text := eval cbv delta [Certified.recurrence] in Certified.recurrence in
  let on_problem := eval vm_compute in (Claim.on_problem Certified.claim) in
  let on_oracle := eval vm_compute in (Claim.on_oracle Certified.claim) in
  let measure := eval vm_compute in (Claim.measure Certified.claim) in
  let rate := eval vm_compute in (Claim.rate Certified.claim) in
  let opened := eval cbv [method_guarantee assuming problem_has oracle_has Claim.method Claim.on_problem Claim.on_oracle
                          Claim.measure Claim.constant Claim.rate] in
    (fun recurrence => method_guarantee (Claim.Build_t recurrence on_problem on_oracle measure Certified.constant rate))
  in
  let statement := eval cbv beta in (let recurrence := text in opened recurrence) in
  change statement.
)";

/// Prints the goal with its numbers written out, or nothing if one of them cannot be.
constexpr std::string_view show_rate = R"(  let rec require_digits term := lazymatch term with
    | Qmake ?above ?below => require_digits above; require_digits below
    | Zpos ?rest => require_digits rest | Zneg ?rest => require_digits rest
    | xO ?rest => require_digits rest | xI ?rest => require_digits rest
    | Z0 => idtac | xH => idtac
  end in
  repeat match goal with |- context [real ?q] =>
    let value := eval vm_compute in q in
    require_digits value;
    let numeral := eval cbv [real Qnum Qden] in (real value) in change_no_check (real q) with numeral
  end.
  lazymatch goal with
  | |- context [real _] => idtac
  | |- ?statement => idtac "<statement>" statement "</statement>"
  end.
)";

/// The terms for a problem's sense and size.
struct AnswerSubject {
  std::string_view sense;
  std::string_view size;
};
constexpr AnswerSubject game_subject{"row_player Certified.game", "count (entries Certified.game)"};
constexpr AnswerSubject program_subject{"sense Certified.program", "count (constraints Certified.program)"};

/// What the audit asks about each argument of a statement: it prints a number or a size, or compares two constants.
std::string audit_of_argument(std::string_view name) {
  const auto show = [](std::string_view tag, std::string_view term) {
    return fmt::format("  let value := eval vm_compute in ({1}) in idtac \"<{0}>\" value \"</{0}>\".\n", tag, term);
  };
  if (name == "game" || name == "program") {
    const AnswerSubject& subject = name == "game" ? game_subject : program_subject;
    return show("sense", subject.sense) + show("size", subject.size);
  }
  if (name == "lower" || name == "upper") {
    return show(name, fmt::format("in_digits Certified.{}", name));
  }
  if (name == "claim") return std::string(open_method_guarantee);
  const std::string constant = name == "certificate" ? "constant" : fmt::format("constant_{}", name);
  return fmt::format("  assert (Certificate.constant Certified.{} = Certified.{}) by reflexivity.\n", name, constant);
}

/// The file is loaded but not imported, so every name without "Certified." is the library's. It may not reuse such a
/// name, since its data would then not mean what they seem to.
constexpr std::string_view audit_template = R"(From Halpern Require Import {module}.
Require Certified.
Set Printing Width 100.
Set Printing Depth 1000.
Goal True.
{clashes}Abort.
Definition stated : {statement} := Certified.{theorem}.
Goal {statement}.
{questions}Abort.
Definition everything :=
{declared}  stated.
Redirect "assumptions" Print Assumptions everything.
)";

std::string_view tagged_part(std::string_view output, std::string_view tag) {
  const std::string opening = fmt::format("<{}>", tag);
  const std::size_t start = output.find(opening);
  if (start == std::string_view::npos) return {};
  const std::string_view rest = output.substr(start + opening.size());
  const std::string_view part = rest.substr(0, rest.find(fmt::format("</{}>", tag)));
  const std::size_t first = part.find_first_not_of(" \n");
  return part.substr(first, part.find_last_not_of(" \n") + 1 - first);
}

/// Removes the digits that Coq prints as 5, 5%N or (-5)%whole. Empty if the text begins with anything else.
std::string take_printed_integer(std::string_view& text, std::string_view scope) {
  const auto take = [&](std::string_view part) {
    const bool found = text.starts_with(part);
    if (found) text.remove_prefix(part.size());
    return found;
  };
  const bool negative = take("(-");
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  if (digits.empty() || !take(digits) || (negative && !take(")"))) return "";
  take(scope);
  return (negative ? "-" : "") + std::string(digits);
}

/// A pair of whole numbers, and nothing else.
std::optional<Rational> printed_fraction(std::string_view text) {
  if (!text.starts_with('(')) return std::nullopt;
  text.remove_prefix(1);
  const std::string above = take_printed_integer(text, "%whole");
  if (above.empty() || !text.starts_with(',')) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of(", \n"), text.size()));
  const std::string below = take_printed_integer(text, "%whole");
  if (below.empty() || text != ")") return std::nullopt;
  return Rational(mpz_class(above, 10)) / mpz_class(below, 10);
}

/// By computation, which the kernel repeats at Qed.
std::string confirmed_equation(std::string_view term, std::string_view value) {
  return fmt::format("Goal {0} = {1}.\nProof. vm_cast_no_check (eq_refl {1}). Qed.\n", term, value);
}

void read_answer_bounds(const ProofKind& kind, std::string_view output, AuditReading& reading) {
  for (const std::string_view name : {"lower", "upper"}) {
    if (kind.arguments.find(name) == std::string_view::npos) continue;
    std::optional<Rational>& bound = name == "lower" ? reading.claimed.lower : reading.claimed.upper;
    bound = printed_fraction(tagged_part(output, name));
    if (!bound) {
      reading.unreadable = fmt::format("its {} bound", name);
      return;
    }
    reading.claimed.statement += fmt::format(" ({})", coq_rational(*bound));
    reading.confirmation +=
        confirmed_equation(fmt::format("Qeq_bool Certified.{} (number ({}))", name, bound->get_str()), "true");
  }
}

void read_answer_problem(bool is_game, std::string_view output, AuditReading& reading) {
  const std::string_view sense = tagged_part(output, "sense");
  std::string_view rest = tagged_part(output, "size");
  const std::string size = take_printed_integer(rest, "%N");
  if (sense != "Maximise" && sense != "Minimise") reading.unreadable = "the sense of its problem";
  if (size.empty() || !rest.empty()) reading.unreadable = "the size of its problem";
  const AnswerSubject& subject = is_game ? game_subject : program_subject;
  reading.confirmation += confirmed_equation(subject.sense, sense) + confirmed_equation(subject.size, size + "%N");
  const std::string_view verb = sense == "Maximise" ? "maximises" : "minimises";
  reading.claimed.problem = is_game ? fmt::format("the row player {}; payoffs that are listed: {}", verb, size)
                                    : fmt::format("it {}; rows and bounds: {}", verb, size);
}

}  // namespace

std::string audit_source(const ProofKind& kind, const ScreenedProof& proof) {
  std::string statement(kind.predicate);
  std::string questions;
  for (std::string_view rest = kind.arguments; !rest.empty();) {
    const std::string_view name = take_word(rest);
    statement += fmt::format(" Certified.{}", name);
    questions += audit_of_argument(name);
  }
  if (kind.module != "Answer" && kind.arguments != "claim") questions += fmt::format("  cbv [{}].\n", kind.predicate);
  if (kind.module != "Answer") questions += show_rate;
  std::string clashes;
  std::string declared;
  for (const std::string& name : proof.declared) {
    // Every schedule certificate has this name, and so has an unrelated definition among Coq's real numbers.
    if (name != "constant")
      clashes += fmt::format("  try (let _ := constr:(@{0}) in idtac \"<redefined>{0}</redefined>\").\n", name);
    declared += fmt::format("  let _ := @Certified.{} in\n", name);
  }
  return fmt::format(audit_template, fmt::arg("module", kind.module), fmt::arg("clashes", clashes),
                     fmt::arg("statement", statement), fmt::arg("theorem", kind.theorem),
                     fmt::arg("questions", questions), fmt::arg("declared", declared));
}

std::string_view redefined_name(std::string_view audit_output) { return tagged_part(audit_output, "redefined"); }

AuditReading read_audit(const ProofKind& kind, const ScreenedProof& proof, std::string_view output) {
  AuditReading reading{{.proved = true, .theorem = std::string(kind.theorem), .meaning = std::string(kind.meaning)},
                       fmt::format("From Halpern Require Import {}.\nRequire Certified.\n", kind.module),
                       ""};
  if (kind.module != "Answer") {
    reading.claimed.statement = tagged_part(output, "statement");
    if (reading.claimed.statement.empty()) reading.unreadable = "a number in its statement";
    if (reading.claimed.statement.find("Certified.") != std::string::npos)
      reading.unreadable = "its statement without the file's own definitions";
    reading.confirmation +=
        fmt::format("Goal {}.\nProof. exact_no_check Certified.{}. Qed.\n", reading.claimed.statement, kind.theorem);
    return reading;
  }
  const bool is_game = kind.arguments.starts_with("game");
  reading.claimed.statement = fmt::format("{} {}", kind.predicate, is_game ? "game" : "program");
  reading.claimed.relaxation = !is_game && std::ranges::count(proof.declared, relaxation_mark) > 0;
  read_answer_problem(is_game, output, reading);
  read_answer_bounds(kind, output, reading);
  return reading;
}

}  // namespace halpern::detail
