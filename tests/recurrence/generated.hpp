#pragma once

#include <fmt/core.h>

#include "tests/recurrence/helpers.hpp"
#include "tests/support/properties.hpp"

/// Random method files. Each comes with its meaning as plain C++, which shares nothing with the parser or the stepper.
namespace halpern::testing::generated {

using Point = Vector<double>;

struct Machine {
  const Oracle<double>& oracle;
  /// Gives the next sample, at this point.
  std::function<Sample(const Point&)> draw;
  std::map<std::string, Point> names{};
  double t = 0;
};

template <class Value>
struct Phrase {
  std::string text;
  std::function<Value(Machine&)> value;
};

inline int below(int count) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count)); }

/// Between 0 and 1, and for a problem with L = 1.
inline Phrase<double> weight() {
  const double c = 1 + below(4);
  switch (below(5)) {
    case 0:
      return {fmt::format("({} / 5)", c), [=](Machine& /*m*/) { return c / 5; }};
    case 1:
      return {fmt::format("({0} / (t + {0} + 1))", c), [=](Machine& m) { return c / (m.t + c + 1); }};
    case 2:
      return {fmt::format("(1 / sqrt(t + 1 + {}))", c), [=](Machine& m) { return 1 / sqrt(m.t + 1 + c); }};
    case 3:
      return {fmt::format("min(1 / 2, (t + {})**-0.6)", c),
              [=](Machine& m) { return std::min(0.5, pow(m.t + c, -0.6)); }};
    default:
      return {fmt::format("(1 / (2 + log(t + {})))", c), [=](Machine& m) { return 1 / (2 + log(m.t + c)); }};
  }
}

inline Phrase<Point> variable(const std::string& name) {
  return {name, [=](Machine& m) { return m.names.at(name); }};
}

/// (1 − w) x + w y, in one of its spellings.
inline Phrase<Point> blend(const Phrase<Point>& x, const Phrase<Point>& y) {
  const Phrase<double> w = weight();
  const std::array spellings{fmt::format("((1 - {0}) * {1} + {0} * {2})", w.text, x.text, y.text),
                             fmt::format("({2} * {0} - -{1} / (1 / (1 - {0})))", w.text, x.text, y.text),
                             fmt::format("({1} - ({1} - {2}) * {0})", w.text, x.text, y.text)};
  return {spellings[below(3)],
          [=](Machine& m) -> Point { return (1 - w.value(m)) * x.value(m) + w.value(m) * y.value(m); }};
}

/// A method that commutes with shifts, and whose z comes from a prox. Its state is the points z and p, and the
/// direction v.
class MethodFile {
 public:
  MethodFile() {
    const bool samples = below(2) == 0;
    assign("z", variable("z0"));
    assign("p", variable("z0"));
    evaluate({"v"}, {"z0"}, samples);
    text_ += "step\n";
    start_ = std::exchange(step_, {});

    std::vector<std::string> points{"z0", "z", "p"};
    std::vector<std::string> directions{"v"};
    const auto any = [](const std::vector<std::string>& names) { return names[below(static_cast<int>(names.size()))]; };
    for (int k = 0, proxes = 1 + below(2); k < proxes; ++k) {
      const std::string g = fmt::format("g{}", k);
      if (samples && k == 0 && below(2) == 0) {
        evaluate({g, "h"}, {any(points), any(points)}, true);
        assign(g, {g + " + v - h",
                   [=](Machine& m) -> Point { return m.names.at(g) + m.names.at("v") - m.names.at("h"); }});
      } else {
        evaluate({g}, {any(points)}, samples && k == 0);
      }
      directions.push_back(g);
      const Phrase<Point> from = blend(variable(any(points)), variable(any(points)));
      const Phrase<Point> along = blend(variable(any(directions)), variable(g));
      const Phrase<double> eta = weight();
      points.push_back(fmt::format("w{}", k));
      assign(points.back(),
             {fmt::format("prox({0} - {1} * {2}, {1})", from.text, eta.text, along.text), [=](Machine& m) {
                Point point = from.value(m) - eta.value(m) * along.value(m);
                m.oracle.problem().regularizer().prox(eta.value(m), view(point));
                return point;
              }});
    }
    assign("p", variable(any(points)));
    assign("v", variable(any(directions)));
    assign("z", variable(points.back()));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

  [[nodiscard]] Point after(Steps steps, const Oracle<double>& oracle,
                            const std::function<Sample(const Point&)>& draw) const {
    Machine machine{oracle, draw, {{"z0", oracle.problem().start()}}};
    for (const auto& statement : start_) statement(machine);
    for (Steps t = 0; t < steps; ++t, ++machine.t) {
      for (const auto& statement : step_) statement(machine);
    }
    return machine.names.at("z");
  }

 private:
  void assign(const std::string& name, const Phrase<Point>& phrase) {
    text_ += fmt::format("  {} = {}\n", name, phrase.text);
    step_.emplace_back([=](Machine& m) { m.names[name] = phrase.value(m); });
  }

  void evaluate(const std::vector<std::string>& names, const std::vector<std::string>& points, bool sampled) {
    if (!sampled)
      return assign(names[0],
                    {"G(" + points[0] + ")", [=](Machine& m) { return m.oracle.problem()(m.names.at(points[0])); }});
    const int batch = below(4) == 0 ? 2 : 1;
    const auto listed = [](const auto& list) { return list.size() == 1 ? list[0] : list[0] + ", " + list[1]; };
    text_ += fmt::format("  {} = sample({}{})\n", listed(names), listed(points), batch > 1 ? ", batch = 1.5" : "");
    step_.emplace_back([=](Machine& m) {
      Point one = m.names.at("z0");
      for (const std::string& name : names) m.names[name] = 0 * one;
      for (int member = 0; member < batch; ++member) {
        const Sample sample = m.draw(m.names.at(points[0]));
        for (std::size_t k = 0; k < names.size(); ++k) {
          m.oracle.evaluate(m.names.at(points[k]), sample, one);
          m.names[names[k]] += one / batch;
        }
      }
    });
  }

  std::string text_ = "start\n";
  std::vector<std::function<void(Machine&)>> start_;
  std::vector<std::function<void(Machine&)>> step_;
};

}  // namespace halpern::testing::generated
