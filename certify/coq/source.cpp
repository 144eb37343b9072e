#include "certify/coq/source.hpp"

#include <fmt/core.h>

#include <array>

#include "halpern/error.hpp"

namespace halpern {
namespace {

/// In Coq's Q, in lowest terms.
std::string coq_rational(Rational value) {
  value.canonicalize();
  return fmt::format("{} # {}", value.get_num().get_str(), value.get_den().get_str());
}

/// The numeral in Coq's R to which `real` takes that rational.
std::string coq_real(Rational value) {
  value.canonicalize();
  if (value.get_den() == 1 && value >= 0) return value.get_str();
  if (value.get_den() == 1) return fmt::format("({})", value.get_str());
  return fmt::format("({} / {})", value.get_num().get_str(), value.get_den().get_str());
}

std::array<Rational, 2> ratios_of(const CertificateRow& row) { return {row.decay, row.contraction}; }

std::array<Rational, 6> lengths_of(const CertificateRow& row) {
  return {row.radius, row.noise, row.increment, row.error, row.tracking, row.tracking_noise};
}

/// The rows as whole numbers of two units. Coq reads and multiplies those several times faster than fractions, and
/// their size does not depend on the scale of the problem.
struct CoqRows {
  mpz_class denominator = 1;  ///< of y and m
  Rational length = 0;        ///< the unit of the other entries
  std::string text;
};

CoqRows coq_rows(const Certificate& certificate) {
  CoqRows rows;
  for (const CertificateRow& row : certificate.rows) {
    for (const Rational& ratio : ratios_of(row)) rows.denominator = lcm(rows.denominator, ratio.get_den());
    for (const Rational& entry : lengths_of(row)) {
      rows.length = Rational(gcd(rows.length.get_num(), entry.get_num()), lcm(rows.length.get_den(), entry.get_den()));
    }
  }
  if (rows.length == 0) rows.length = 1;

  // Coq reads hexadecimal in linear time, and decimal in quadratic.
  const auto append = [&](const Rational& whole) {
    const std::string digits = mpz_class(abs(whole.get_num())).get_str(16);
    rows.text += whole == 0 ? " Z0" : (whole > 0 ? " 0x" + digits : " (-0x" + digits + ")");
  };
  for (const CertificateRow& row : certificate.rows) {
    rows.text += "  row";
    for (const Rational& ratio : ratios_of(row)) append(ratio * rows.denominator);
    for (const Rational& entry : lengths_of(row)) append(entry / rows.length);
    rows.text += " ::\n";
  }
  return rows;
}

/// The parts of the theorem that depend on the method. They follow Certificates/Soundness.v.
struct CoqMethod {
  std::string_view name;
  std::string_view oracle;
  std::string assumptions;
  std::string conclusion;
};

CoqMethod coq_method(const Certificate& certificate) {
  constexpr std::string_view oracle = " (oracle : Oracle P)";
  const std::string variance =
      fmt::format(" variance_bounded {} {} ->", coq_real(certificate.B), coq_real(certificate.sigma));
  const std::string bound = fmt::format("(real constant / t ^^ {})", coq_real(certificate.rate()));
  if (certificate.method == Method::storm) {
    return {"storm", oracle, fmt::format("{} mean_square_lipschitz {} ->", variance, coq_real(certificate.Lambda)),
            fmt::format("rms_residual_le t (storm schedule t) {}", bound)};
  }
  if (certificate.method == Method::single_call) {
    return {"single_call", oracle, variance,
            fmt::format("rms_le (E t) (fun h => ‖gradient_mapping (1 / {}) (single_call schedule t h)‖) {}",
                        coq_real(certificate.L), bound)};
  }
  if (certificate.method == Method::anchored) {
    return {
        "anchored", "", "",
        fmt::format("exists s, subgradient r (anchored schedule t) s /\\ ‖G (anchored schedule t) + s‖ <= {}", bound)};
  }
  throw InputError(fmt::format("the method of a certificate is {}; it must be single-call, storm or anchored",
                               name_of(certificate.method)));
}

constexpr std::string_view coq_template =
    R"((* A halpern schedule certificate, format 1. To check it: ./check proofs FILE.v *)
From Halpern Require Import Soundness.

Definition constant : Q := {constant}.

(* Each row holds y, m, P, nu, v, e, w and rho of Certificates/Rules.v; the last six in units of the length. *)
Definition row := row_over {denominator}.
Definition rows :=
{rows}  nil.

Definition certificate : Certificate.t := {{|
  Certificate.L := {L};
  Certificate.Lambda := {Lambda};
  Certificate.B := {B};
  Certificate.sigma := {sigma};
  Certificate.D := {D};
  Certificate.a := {a};
  Certificate.c := {c};
  Certificate.H := {H};
  Certificate.power := {power};
  Certificate.constant := constant;
  Certificate.length := {length};
  Certificate.rows := rows
|}}.

Lemma accepted : check_{method} certificate = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem certified_rate :
  let schedule := power_schedule {schedule} in
  forall (V : Hilbert) (P : Problem V){oracle},
    L <= {real_L} -> D <= {real_D} ->{assumptions}
    forall t : nat, (1 <= t)%nat ->
      {conclusion}.
Proof. exact ({method}_certificate_sound certificate accepted). Qed.
)";

}  // namespace

std::string coq_source(const Certificate& certificate) {
  const CoqMethod method = coq_method(certificate);
  const CoqRows rows = coq_rows(certificate);
  const std::string schedule = fmt::format("{} {} {} {}", coq_real(certificate.a), coq_real(certificate.c),
                                           coq_real(certificate.H), coq_real(certificate.power));
  return fmt::format(coq_template, fmt::arg("constant", coq_rational(certificate.constant)),
                     fmt::arg("rows", rows.text), fmt::arg("denominator", rows.denominator.get_str()),
                     fmt::arg("length", coq_rational(rows.length)), fmt::arg("L", coq_rational(certificate.L)),
                     fmt::arg("Lambda", coq_rational(certificate.Lambda)), fmt::arg("B", coq_rational(certificate.B)),
                     fmt::arg("sigma", coq_rational(certificate.sigma)), fmt::arg("D", coq_rational(certificate.D)),
                     fmt::arg("a", coq_rational(certificate.a)), fmt::arg("c", coq_rational(certificate.c)),
                     fmt::arg("H", coq_rational(certificate.H)), fmt::arg("power", coq_rational(certificate.power)),
                     fmt::arg("method", method.name), fmt::arg("schedule", schedule), fmt::arg("oracle", method.oracle),
                     fmt::arg("real_L", coq_real(certificate.L)), fmt::arg("real_D", coq_real(certificate.D)),
                     fmt::arg("assumptions", method.assumptions), fmt::arg("conclusion", method.conclusion));
}

}  // namespace halpern
