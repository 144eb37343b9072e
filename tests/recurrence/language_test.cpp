#include "tests/recurrence/helpers.hpp"

using namespace halpern;
using namespace halpern::testing;

namespace {

double value_of_scalar(const std::string& expression) {
  const AffineProblem<double> line(Matrix<double>{{2}}, Vector<double>::Zero(1), nullptr, Vector<double>::Ones(1));
  return run_file(line, with_step("z = (" + expression + ") * z0"), 4).point[0];
}

std::string fingerprint_of(const std::string& text) { return method_from_text(text).info().fingerprint; }

}  // namespace

TEST_CASE("a mistake in a method file gets its line, its column and its cause") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {with_step("  z = z - etta * G(z)"), "4, column 11", "'etta' is an unknown name"},
      {with_step("  z = z - F(z)"), "4, column 11", "'F' is an unknown function"},
      {with_step("  η = 1\n  z = z - ηG(z)"), "5, column 11", "write * between two factors"},
      {with_step("  z' = z"), "4, column 4", "needs no prime"},
      {with_step("  z = z\nclaim c:\n  norm(z) = 1"), "6, column 11", "expected '<='"},
      {with_step("  z = z + 1"), "4, column 9", "a scalar cannot be added to a vector"},
      {with_step("  z = t - z"), "4, column 9", "cannot be subtracted"},
      {with_step("  z = z * G(z)"), "4, column 9", "a product of two vectors"},
      {with_step("  z = 1 / z"), "4, column 9", "divided by a vector"},
      {with_step("  z = z^2"), "4, column 8", "a power needs scalars"},
      {with_step("  z = sqrt(z)"), "4, column 7", "needs scalars"},
      {with_step("  v = v + G(z)\n  z = z - v"), "4, column 7", "start leaves it out"},
      {with_step("  z = 1"), "4, column 3", "is a state variable and so a vector"},
      {with_step("  z = prox(z)"), "4, column 13", "as in prox(x, eta)"},
      {with_step("  z = prox(z, z)"), "4, column 7", "needs a scalar for eta"},
      {with_step("  z = G(t)"), "4, column 7", "G needs a vector"},
      {with_step("  z = 2 z"), "4, column 9", "write * between two factors"},
      {with_step("  z = (z - z0"), "4, column 14", "the ')' for the '(' in column 7"},
      {with_step("  z = z -"), "4, column 10", "found the end of the line"},
      {with_step("  z = z @ z"), "4, column 9", "U+0040"},
      {with_step("  z = 1.2.3 * z"), "4, column 7", "is not a decimal"},
      {with_step("  z = z / norm(z)"), "4, column 11", "only in a claim"},
      {with_step("  z = z - zstar"), "4, column 11", "only in a claim"},
      {with_step("  z = z'"), "4, column 7", "only a claim"},
      {with_step("  L = 2\n  z = z"), "4, column 3", "has a meaning of its own"},
      {with_step("  z = sample(z, z0)"), "4, column 7", "needs a name for each"},
      {with_step("  g, h = sample(z)"), "4, column 10", "2 names, but the sample is taken at 1 point"},
      {with_step("  g, g = sample(z, z0)"), "4, column 6", "stands twice"},
      {with_step("  w = z"), "3, column 1", "never assigns 'z'"},
      {with_step("  η = 1\n  z = z − η ⋅ η ⋅ β"), "5, column 19", "'beta' is an unknown name"},
      {with_step("  z = z\nclaim c: z <= z0"), "5, column 12", "compares scalars"},
      {with_step("  w = z\n  z = w\nclaim c: norm(w') <= 1"), "6, column 15", "not a state variable"},
      {with_step("  z = z\nclaim c: norm(sample(z)) <= 1"), "5, column 15", "cannot draw a sample"},
      {with_step("  z = z\nclaim c: 0 < 1"), "5, column 12", "expected '<='"},
      {with_step("  z = z\nclaim c: 0 <= 1\nclaim c: 0 <= 2"), "6, column 7", "another claim"},
      {"parameter a = 1\n" + with_step("  a = 2\n  z = z"), "5, column 3", "already a parameter"},
      {"parameter a = t\n" + with_step("  z = z"), "1, column 15", "only in step or a claim"},
      {"start\n  x = z0\nstep\n  x = x", "1, column 1", "leaves out the state variable 'z'"},
      {"start\n  z = z0\n  k = 1\nstep\n  z = z", "3, column 3", "a vector, but is assigned a scalar"},
      {"start\n  z = z0\n", "2, column 1", "has no step"},
      {"z = z0\n", "1, column 1", "expected parameter, start, step or claim"},
      {"# nothing", "1, column 1", "has no start"},
  }));
  INFO(text);
  const std::string message = refusal_of([text = text] { method_from_text(text, "m"); });
  CHECK_THAT(message, Catch::StartsWith("m, line " + place + ": ") && Catch::Contains(cause));
}

TEST_CASE("a scalar that cannot serve is named at the step where it fails") {
  const MatrixGame<double> game(random_payoff<double>(3, 3));
  const auto [step, message] = GENERATE(table<std::string, std::string>({
      {"  e = 1 / (t - 5)\n  z = z + 0 * e * z", "line 4, column 9: at t = 5 this divides by 0"},
      {"  z = z0 / t", "line 4, column 10: at t = 0 this divides by 0"},
      {"  z = prox(z, sqrt(2.5 - t))", "line 4, column 15: at t = 3 this gives no real number"},
      {"  z = prox(z - log(t) * G(z), 1)", "line 4, column 16: at t = 0 this gives -inf"},
      {"  z = prox(z, 1 - t / 4)", "line 4, column 7: at t = 4 the prox step is 0, but must be positive"},
      {"  z = prox(z - sample(z, batch = 2 - t), 1)", "line 4, column 16: at t = 2 the batch is 0"},
      {"  z = prox(z, min(1, sqrt(-1)))", "line 4, column 22: at t = 0 this gives no real number"},
      {"  z = prox(z, 1 / mu)", "line 4, column 17: at t = 0 this divides by 0"},
  }));
  CHECK_THAT(refusal_of([&, step = step] { run_file(game, with_step(step), 10); }), Catch::Contains(message));
  // An infinity that never becomes a coefficient is no mistake.
  CHECK(run_file(game, with_step("  z = prox(z - G(z) * min(1, 1 / t), 1)"), 10).steps == 10);
}

TEST_CASE("scalars are read as a paper means them") {
  const auto [expression, value] = GENERATE(table<std::string, double>({
      {"-2^2", -4},
      {"2^3^2", 512},
      {"2**-1", 0.5},
      {"8 / 4 / 2", 1},
      {"1 - 2 - 3", -4},
      {"1 + 2 * t", 7},
      {"t² + 2⁻¹", 9.5},
      {"16^(3/4) + √(9) * √4 / 2", 11},
      {".5e1 + 2.5E−1", 5.25},
      {"min(t, 5, 2) + max(2, 1)", 4},
      {"min(2, max(1, 1 / -(t - 3)))", 2},
      {"log(1) + (-2)^3", -8},
  }));
  INFO(expression);
  CHECK(value_of_scalar(expression) == Approx(value).epsilon(1e-12));
}

TEST_CASE("a method reads the same however it was typed or pasted") {
  const std::string plain =
      "parameter eta = 1 / (2 * Lambda)\nstart\n  z = z0\nstep\n  beta = 1 / (t + 2)^2\n"
      "  z = prox(z - beta * (z - z0) - eta * sample(z, batch = 2), eta)\n";
  const std::string variant = GENERATE(
      as<std::string>(),
      "\xEF\xBB\xBFparameter eta = 1 / (2 * Lambda)\r\nstart\r\n  z = z0\r\nstep\r\n  beta = 1 / (t + 2)**2\r\n"
      "  z = prox(z - beta * (z - z0) - eta * sample(z, batch = 2), eta)",
      "parameter η = 1/(2·Λ)\nstart:\n\tz ← z₀\nstep:\n\t𝛽 = 1/(𝑡 + 2)²\n\tz = prox(z − β × (z – z₀) − η ⋅ sample(z, "
      "batch=2), η)",
      "# Order and layout do not matter.\nstep  # nor comments\nb = 1 / (t + 2.0)^2\nz = prox(z - b * (z - z0)\n"
      "    - eta * sample(z,\n    batch = 2\n),\neta\n)\n\nstart\nz = z0\nparameter eta = 1 / (2 * Lambda)\n"
      "claim step-size-4th: ‖z′ − z‖² + ⟨z, z⟩ ≥ 0\n");
  INFO(variant);
  CHECK(fingerprint_of(variant) == fingerprint_of(plain));
}

TEST_CASE("the checksum that checkpoints hold tells methods apart, and does not change") {
  CHECK(example_method("storm").info().fingerprint == "97cafac7");
  CHECK(fingerprint_of(with_step("z = z - G(z) / 2")) != fingerprint_of(with_step("z = z - G(z) / 3")));
  CHECK(fingerprint_of("parameter a = 1\n" + with_step("z = a * z")) !=
        fingerprint_of("parameter a = 2\n" + with_step("z = a * z")));
}

TEST_CASE("a method file is refused just beyond each limit") {
  const auto nested = [](std::size_t depth) {
    return with_step("z = " + std::string(depth, '(') + "z" + std::string(depth, ')'));
  };
  const auto with_state = [](int variables) {
    std::string start = "start\nz = z0\n";
    for (int k = 1; k < variables; ++k) start += "x" + std::to_string(k) + " = 0\n";
    return start + "step\nz = z";
  };
  const auto sum = [](int terms) {
    std::string step = "z = z";
    for (int k = 0; k < terms; ++k) step += "+z";
    return with_step(step);
  };
  const auto padded = [](std::size_t bytes) {
    return (with_step("z = z") + "#").append(bytes, ' ').substr(0, bytes - 1) + "\n";
  };
  const auto refusal = [](const std::string& text) { return refusal_of([&] { method_from_text(text); }); };
  CHECK(refusal(nested(32)).empty());
  CHECK_THAT(refusal(nested(33)), Catch::Contains("nest at most 32"));
  CHECK_THAT(refusal(with_step("z = " + std::string(30'000, '-') + "z")), Catch::Contains("nest at most 32"));
  CHECK(refusal(with_state(32)).empty());
  CHECK_THAT(refusal(with_state(33)), Catch::Contains("at most 32 state variables"));
  CHECK(refusal(sum(1998)).empty());
  CHECK_THAT(refusal(sum(1999)), Catch::Contains("at most 2000 operations"));
  CHECK(refusal(padded(65'536)).empty());
  CHECK_THAT(refusal(padded(65'537)), Catch::Contains("at most 65536 bytes"));
  CHECK_THAT(refusal(with_step("z = 1e2000 * z")), Catch::Contains("at most 1000 digits"));
}
