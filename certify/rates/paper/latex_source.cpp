#include "certify/rates/paper/latex_source.hpp"

#include <fmt/core.h>

#include "certify/rates/paper/latex_text.hpp"
#include "certify/rates/search/subspace.hpp"

namespace halpern::detail {
namespace rates {
namespace {

using latex::number, latex::symbol;
using recurrence::Op;

std::string fraction(const Rational& value) { return value.get_str(); }

/// As a term of a sum.
std::string multiple(const Rational& factor, const std::string& of, bool is_first) {
  const std::string sign = factor < 0 ? (is_first ? "-" : " - ") : (is_first ? "" : " + ");
  return sign + (abs(factor) == 1 ? "" : number(Rational(abs(factor))) + " \\, ") + of;
}

class PaperWriter {
 public:
  explicit PaperWriter(const ProvedRate& proved)
      : method_(proved.method),
        file_(*proved.file),
        setting_(method_.setting),
        proof_(proved.proof),
        samples_(file_.runs(Op::sample)),
        z0_(file_.nodes[file_.start.next.front()].op == Op::anchor ? "z_0" : "z_{\\mathrm{init}}") {}

  [[nodiscard]] std::string document() const {
    return "\\documentclass{article}\n\\usepackage{amsmath,amssymb,amsthm}\n\\allowdisplaybreaks\n"
           "\\newtheorem{assumption}{Assumption}\n\\newtheorem{theorem}{Theorem}\n\\begin{document}\n\n" +
           method() + assumptions() + theorem() + invariants() + "\\end{document}\n";
  }

 private:
  [[nodiscard]] std::string method() const {
    std::string text = fmt::format(
        "\\section*{{The method {}}}\nWe seek $z^\\star$ with $0 \\in G(z^\\star) + \\partial r(z^\\star)$, starting "
        "from a point ${}$.",
        latex::escaped(file_.name), z0_);
    const std::string start = latex::equations(file_, file_.start);
    if (!start.empty()) text += " Let\n\\begin{align*}\n" + start + ".\n\\end{align*}";
    text += "\nFor $t = 0, 1, 2, \\dots$ let\n\\begin{align*}\n" + latex::equations(file_, file_.step) +
            ".\n\\end{align*}\n";
    std::string values;
    for (const recurrence::NamedValue& parameter : file_.parameters) {
      values += fmt::format("{}${} = {}$", values.empty() ? "Here " : ", ", symbol(parameter.name),
                            number(method_.parameters.at(parameter.name)));
    }
    if (!values.empty()) text += values + ".\n";
    if (samples_) text += "Each $\\xi$ is a fresh sample, and $\\tilde G(z, \\xi)$ is its estimate of $G(z)$.\n";
    const auto has_batch = [](const auto& node) { return node.op == Op::sample && node.right != recurrence::no_node; };
    if (std::ranges::any_of(file_.nodes, has_batch)) text += "$\\tilde G_N$ is the mean of $N$ fresh estimates.\n";
    return text + "\n";
  }

  [[nodiscard]] std::string assumptions() const {
    const auto line = [](std::string_view inequality, std::string_view name, const Rational& value) {
      return fmt::format(", \\\\\n  {}, & {} &= {}", inequality, name, number(value));
    };
    const std::string inner = R"(\langle G(x) - G(y), x - y \rangle &\ge )";
    std::string lines = line(R"(\|G(x) - G(y)\| &\le L \|x - y\|)", "L", setting_.L).substr(5);
    if (setting_.mu > 0) lines += line(inner + R"(\mu \|x - y\|^2)", "\\mu", setting_.mu);
    if (setting_.rho != 0) lines += line(inner + R"(\rho \|G(x) - G(y)\|^2)", "\\rho", setting_.rho);
    if (setting_.mu == 0 && setting_.rho == 0) lines += ", \\\\\n  " + inner + "0";
    lines += line("\\|" + z0_ + " - z^\\star\\| &\\le D", "D", setting_.D);
    std::string text = fmt::format(
        "\\begin{{assumption}}\n{} For a solution $z^\\star$, and all $x$ and $y$,\n\\begin{{align*}}\n{}.\n"
        "\\end{{align*}}\n\\end{{assumption}}\n\n",
        setting_.unconstrained ? "The function $r$ is $0$." : "The function $r$ is proper, closed and convex.", lines);
    if (!samples_) return text;
    lines = fmt::format(
        "  \\mathbb{{E}} \\, \\tilde G(x, \\xi) &= G(x), \\\\\n"
        "  \\mathbb{{E}} \\|\\tilde G(x, \\xi) - G(x)\\|^2 &\\le B^2 \\|x - {}\\|^2 + \\sigma^2, & B &= {}, \\ \\sigma "
        "= {}",
        z0_, number(setting_.B), number(setting_.sigma));
    if (file_.shares_samples()) {
      lines += line(R"(\mathbb{E} \|\tilde G(x, \xi) - \tilde G(y, \xi)\|^2 &\le \Lambda^2 \|x - y\|^2)", "\\Lambda",
                    setting_.Lambda);
    }
    return text + "\\begin{assumption}\nGiven all earlier samples, and wherever the method takes a sample,\n" +
           "\\begin{align*}\n" + lines + ".\n\\end{align*}\n\\end{assumption}\n\n";
  }

  [[nodiscard]] std::string theorem() const {
    const std::string error = setting_.unconstrained ? R"(\|G(z_t)\|)"
                              : proof_.tangent
                                  ? R"(\operatorname{dist}\bigl(0, G(z_t) + \partial r(z_t)\bigr))"
                                  : R"(\bigl\|L \bigl(z_t - \operatorname{prox}_{r/L}(z_t - G(z_t)/L)\bigr)\bigr\|)";
    return fmt::format(
        "\\begin{{theorem}}\nUnder these assumptions, for every $t \\ge 1$,\n\\[\n  {} \\le "
        "\\frac{{{}}}{{t^{{{}}}}}.\n\\]\n"
        "\\end{{theorem}}\n\n",
        samples_ ? "\\sqrt{\\mathbb{E} \\, " + error + "^2}" : error, number(proof_.constant),
        fraction(method_.clock.rate(proof_.order)));
  }

  /// Each slot as a sum of the vectors that have names.
  [[nodiscard]] std::vector<std::string> slot_names() const {
    const State& state = proof_.layout.state;
    std::vector<std::pair<std::string, Form>> named{
        {"z^\\star", Form::unit(solution_basis)}, {"G(z^\\star)", Form::unit(force_basis)}, {z0_, state.anchor}};
    for (std::size_t run = state.runs.size(); run-- > 0;) {
      for (std::size_t k = 0; k < file_.state.size(); ++k) {
        const std::string name = symbol(file_.state[k]);
        named.emplace_back((run + 1 < state.runs.size() ? "\\bar{" + name + "}" : name) + "_t", state.runs[run][k]);
      }
    }
    int unnamed = 0;
    for (const auto& [list, function] : {std::pair{&state.of_G, "G"}, {&state.of_r, "\\tilde\\nabla r"}}) {
      for (const Evaluation& known : *list) {
        const auto is_it = [&](const auto& each) { return is_same_vector(method_.clock, each.second, known.point); };
        if (std::ranges::none_of(named, is_it))
          named.emplace_back(fmt::format("\\hat p^{{{}}}_t", ++unnamed), known.point);
        named.emplace_back(function + ("(" + std::ranges::find_if(named, is_it)->first) + ")", known.value);
      }
    }
    std::vector<Row> rows;
    for (const auto& [name, vector] : named) {
      Row& row = rows.emplace_back();
      for (int i = 0; i < vector.size(); ++i) {
        if (!vector.coefficients[i].empty()) row[i] = vector.coefficients[i].terms().front().factor;
      }
    }
    for (int slot = 0; slot < proof_.layout.slots; ++slot) rows.push_back({{first_slot + slot, 1}});
    const std::vector<std::optional<Row>> weights = dependencies(rows);
    std::vector<std::string> names;
    for (const std::optional<Row>& weight : std::span(weights).subspan(named.size())) {
      std::string& name = names.emplace_back();
      std::vector<std::pair<int, Rational>> terms(weight->begin(), weight->end());
      // It reads best with z* and G(z*) at the end, and the minus signs before those.
      std::ranges::stable_sort(terms, {},
                               [](const auto& term) { return std::pair(term.first < first_slot, term.second < 0); });
      for (const auto& [k, factor] : terms) name += multiple(factor, named[k].first, name.empty());
    }
    return names;
  }

  /// The coefficients of one term in each invariant, at the highest power of t + shift that any has.
  [[nodiscard]] std::string table_row(const std::string& term,
                                      const std::function<Laurent(const Invariant&)>& part) const {
    std::optional<int> least;
    for (const Invariant& V : proof_.tail.invariants) {
      if (!part(V).empty()) least = std::min(least.value_or(part(V).least_power()), part(V).least_power());
    }
    if (!least) return "";
    const Rational power = Rational(-*least) / method_.clock.degree;
    std::string row = fmt::format("  ${}$ & ${}$", term, fraction(power));
    for (const Invariant& V : proof_.tail.invariants) {
      const Laurent value = part(V);
      const double factor = !value.empty() && value.least_power() == *least ? value.terms().front().factor.get_d() : 0;
      row += " & $" + number(factor * pow(method_.clock.speed.get_d(), power.get_d()), 4) + "$";
    }
    return row + " \\\\\n";
  }

  [[nodiscard]] std::string recursion() const {
    const std::size_t count = proof_.tail.invariants.size();
    const std::string E = samples_ ? "\\mathbb{E} " : "";
    std::string lines;
    for (std::size_t k = 0; k < count; ++k) {
      const Laurent kappa = (Rational(1) - proof_.tail.steps[k].of_invariants[k]) * raised(method_.clock.u(), -1);
      const std::string share = kappa.empty() ? "" : "\\tfrac{" + number(kappa.terms().front().factor) + "}{\\tau}";
      lines += fmt::format("  {0}V^{{{1}}}_{{t+1}} &\\le {2}{0}V^{{{1}}}_t", E, k + 1,
                           share.empty() ? "" : "\\bigl(1 - " + share + "\\bigr) ");
      if (k + 1 < count) lines += fmt::format(" + {} {}V^{{{}}}_t", share, E, k + 2);
      lines += ", \\\\\n";
    }
    const Rational power = Rational(proof_.order) / method_.clock.degree;
    return lines + fmt::format("  {0} \\; {1}\\, \\mathrm{{error}}_t^2 &\\le ({2})^2 + {1}V^1_t.\n",
                               power == 1 ? "t" : "t^{" + fraction(power) + "}", E, number(proof_.constant));
  }

  /// In parts that fit a page.
  [[nodiscard]] std::string table() const {
    constexpr std::size_t most_rows = 40;
    std::vector<std::string> rows;
    for (int a = 0; a < proof_.layout.slots; ++a) {
      for (int b = 0; b <= a; ++b) {
        rows.push_back(table_row(a == b ? fmt::format("\\|x_{{{}}}\\|^2", a + 1)
                                        : fmt::format("\\langle x_{{{}}}, x_{{{}}} \\rangle", b + 1, a + 1),
                                 [&](const Invariant& V) { return V.P[a][b]; }));
      }
    }
    rows.push_back(table_row("1", &Invariant::constant));
    const std::size_t count = proof_.tail.invariants.size();
    std::string head = "\\begin{center}\\small\n\\begin{tabular}{lc" + std::string(count, 'r') + "}\n  term & $p$";
    for (std::size_t k = 1; k <= count; ++k) head += fmt::format(" & $V^{}$", k);
    std::string text;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (k % most_rows == 0) text += head + " \\\\\n  \\hline\n";
      text += rows[k];
      if ((k + 1) % most_rows == 0 || k + 1 == rows.size()) text += "\\end{tabular}\n\\end{center}\n\n";
    }
    return text;
  }

  [[nodiscard]] std::string invariants() const {
    const std::vector<std::string> names = slot_names();
    std::string vectors, words;
    for (std::size_t a = 0; a < names.size(); ++a)
      vectors += fmt::format("  x_{{{}}} &= {}{}\n", a + 1, names[a], a + 1 < names.size() ? ", \\\\" : ".");
    if (!proof_.layout.state.of_r.empty()) words += "Here $\\tilde\\nabla r$ is the subgradient that the prox found.\n";
    if (proof_.layout.state.runs.size() > 1) words += "A bar marks the same run without noise.\n";
    if (vectors.find("\\hat p") != std::string::npos)
      words += "Each $\\hat p$ is a point that the last step's proxes gave.\n";
    return fmt::format(R"(\paragraph{{The Lyapunov functions.}}
Let $\tau = t + {}$. The proof has quadratic functions $V^i_t$ of the vectors
\begin{{align*}}
{}\end{{align*}}
{}At $t = {}$ each {} is at most $0$, and from then on
\begin{{align*}}
{}\end{{align*}}
Each of these inequalities is a weighted sum of the assumptions and a sum of squares,
which was checked in exact arithmetic, as was each earlier step.
The table has each function's leading terms, rounded: an entry $c$ stands for $c \, \tau^p$ times its term.
{})",
                       number(method_.clock.shift), vectors, words, proof_.head.size() + 1,
                       samples_ ? "$\\mathbb{E} V^i_t$" : "$V^i_t$", recursion(), table());
  }

  const TimedMethod& method_;
  const recurrence::Recurrence& file_;
  const Setting& setting_;
  const RateProof& proof_;
  bool samples_;
  std::string z0_;
};

}  // namespace
}  // namespace rates

std::string latex_source(const rates::ProvedRate& proved) { return rates::PaperWriter(proved).document(); }

}  // namespace halpern::detail
