#include "certify/coq/source.hpp"

#include <fmt/core.h>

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

std::string coq_rows(const Certificate& certificate) {
  std::string text;
  for (const CertificateRow& row : certificate.rows) {
    text += "  row";
    for (const Rational& entry : {row.decay, row.contraction, row.radius, row.noise, row.increment, row.error,
                                  row.tracking, row.tracking_noise}) {
      text += fmt::format(" ({})", coq_rational(entry));
    }
    text += " ::\n";
  }
  return text;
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

(* Each row holds y, m, P, nu, v, e, w and rho of Certificates/Rules.v. *)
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
  const std::string schedule = fmt::format("{} {} {} {}", coq_real(certificate.a), coq_real(certificate.c),
                                           coq_real(certificate.H), coq_real(certificate.power));
  return fmt::format(coq_template, fmt::arg("constant", coq_rational(certificate.constant)),
                     fmt::arg("rows", coq_rows(certificate)), fmt::arg("L", coq_rational(certificate.L)),
                     fmt::arg("Lambda", coq_rational(certificate.Lambda)), fmt::arg("B", coq_rational(certificate.B)),
                     fmt::arg("sigma", coq_rational(certificate.sigma)), fmt::arg("D", coq_rational(certificate.D)),
                     fmt::arg("a", coq_rational(certificate.a)), fmt::arg("c", coq_rational(certificate.c)),
                     fmt::arg("H", coq_rational(certificate.H)), fmt::arg("power", coq_rational(certificate.power)),
                     fmt::arg("method", method.name), fmt::arg("schedule", schedule), fmt::arg("oracle", method.oracle),
                     fmt::arg("real_L", coq_real(certificate.L)), fmt::arg("real_D", coq_real(certificate.D)),
                     fmt::arg("assumptions", method.assumptions), fmt::arg("conclusion", method.conclusion));
}

}  // namespace halpern
