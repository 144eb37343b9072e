#include <fmt/core.h>

#include "halpern/io/input/input.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/recurrence/expression.hpp"

namespace halpern::detail::recurrence {
namespace {

/// The statements under `start` or `step`.
struct Body {
  std::optional<Place> heading{};
  std::vector<Statement> statements{};
};

/// Reads the parameters, then start, then step, then the claims, in whatever order the file has them.
class FileReader {
 public:
  explicit FileReader(Recurrence& file) : file_(file), graph_(file) {}

  void read() {
    sort_statements();
    for (Statement& statement : parameters_) read_parameter(statement);
    read_start();
    read_step();
    scope_.part = Part::claim;
    for (Statement& statement : claims_) read_claim(statement);
  }

 private:
  void sort_statements() {
    Body* body = nullptr;
    for (Statement& statement : statements_of(file_)) {
      const Token first = statement.peek();
      if (statement.peek(1).is("=") && is_reserved(first.text)) require_free(first);
      if (statement.accept("parameter") || statement.accept("claim")) {
        (first.is("claim") ? claims_ : parameters_).push_back(statement);
      } else if (statement.accept("start") || statement.accept("step")) {
        body = first.is("start") ? &start_ : &step_;
        if (body->heading) file_.fail(first.place, "the file already has a " + first.text);
        body->heading = first.place;
        statement.accept(":");
        statement.expect_end();
      } else if (body != nullptr) {
        body->statements.push_back(statement);
      } else {
        statement.refuse("parameter, start, step or claim");
      }
    }
    const Place end{static_cast<int>(std::ranges::count(trim(file_.text), '\n')) + 1, 1};
    if (!start_.heading) file_.fail(step_.heading.value_or(end), "the file has no start, which must assign z");
    if (!step_.heading) file_.fail(end, "the file has no step");
    if (step_.statements.empty()) file_.fail(*step_.heading, "the step is empty");
  }

  void require_free(const Token& name) const {
    if (is_reserved(name.text)) file_.fail(name.place, name.shown() + " has a meaning of its own; choose another name");
    if (std::ranges::count(file_.parameters, name.text, &NamedValue::name) > 0) {
      file_.fail(name.place, name.shown() + " is already a parameter, and a parameter has one value");
    }
  }

  int expression(Statement& statement) { return read_expression(statement, scope_, file_, graph_); }

  void read_parameter(Statement& statement) {
    const Token& name = statement.expect_name("the parameter's name");
    require_free(name);
    statement.expect("=", "'=' and the parameter's default");
    const int value = expression(statement);
    statement.expect_end();
    file_.parameters.push_back({name.text, graph_.close_section(), value});
  }

  void read_assignment(Statement& statement) {
    std::vector<Token> names;
    do {
      const Token& name = statement.expect_name("a name to assign");
      require_free(name);
      if (std::ranges::count(names, name.text, &Token::text) > 0)
        file_.fail(name.place, name.shown() + " stands twice");
      names.push_back(name);
    } while (statement.accept(","));
    if (statement.peek().is("'"))
      file_.fail(statement.peek().place, "an assignment needs no prime; only a claim says x'");
    statement.expect("=", "'='");
    const Place place = statement.peek().place;
    if (names.size() > 1 && !statement.peek().is("sample")) {
      file_.fail(place, "only a sample gives several values, as in g, h = sample(x, y)");
    }
    std::vector<int> values =
        names.size() > 1 ? read_sample(statement, scope_, file_, graph_) : std::vector{expression(statement)};
    statement.expect_end();
    if (values.size() != names.size()) {
      file_.fail(place, fmt::format("there are {}, but the sample is taken at {}", count_of(std::ssize(names), "name"),
                                    count_of(std::ssize(values), "point")));
    }
    for (std::size_t k = 0; k < names.size(); ++k) assign(names[k], values[k]);
  }

  void assign(const Token& name, int value) {
    const bool known = std::ranges::count(file_.state, name.text) > 0;
    if (scope_.part == Part::start || known) {
      value = graph_.as_vector(value, name.place,
                               name.shown() + " is a state variable and so a vector, but is assigned a scalar");
    }
    if (scope_.part == Part::start && !known) {
      if (file_.state.size() == most_state_variables) {
        file_.fail(name.place, fmt::format("a method may have at most {} state variables", most_state_variables));
      }
      file_.state.insert(name.is("z") ? file_.state.begin() : file_.state.end(), name.text);
    }
    scope_.assigned[name.text] = value;
    assignments_.emplace_back(name.text, value);
  }

  Update read_body(Body& body) {
    for (Statement& statement : body.statements) read_assignment(statement);
    std::vector<int> next;
    for (const std::string& name : file_.state) {
      const auto assigned = scope_.assigned.find(name);
      next.push_back(assigned != scope_.assigned.end()
                         ? assigned->second
                         : graph_.leaf(Op::state, static_cast<int>(next.size()), *body.heading));
    }
    return {graph_.close_section(), next, std::exchange(assignments_, {})};
  }

  void read_start() {
    scope_.part = Part::start;
    file_.start = read_body(start_);
    if (!scope_.assigned.contains("z")) {
      file_.fail(*start_.heading, "start leaves out the state variable 'z', which is what the method returns");
    }
  }

  void read_step() {
    scope_ = {.part = Part::step};
    for (const Statement& statement : step_.statements) {
      for (std::size_t k = 0; k == 0 || statement.peek(k - 1).is(","); k += 2) {
        scope_.assigned_in_step.insert(statement.peek(k).text);
      }
    }
    file_.step = read_body(step_);
    if (!scope_.assigned.contains("z")) {
      file_.fail(*step_.heading, "the step never assigns 'z', which is what the method returns");
    }
  }

  void read_claim(Statement& statement) {
    const Token first = statement.expect_name("the claim's name");
    std::string name = first.text;
    const auto goes_on = [&] { return statement.peek().kind <= Token::Kind::number || statement.peek().is("-"); };
    while (goes_on()) {
      const bool apart = statement.peek().kind == Token::Kind::name && std::isalpha(name.back()) != 0;
      name += (apart ? " " : "") + statement.take().text;
    }
    if (std::ranges::count(file_.claims, name, &Inequality::name) > 0) {
      file_.fail(first.place, "another claim is named " + quote(name));
    }
    if (!statement.accept(":")) file_.fail(first.place, "a claim reads: claim NAME: LEFT <= RIGHT");
    int left = expression(statement);
    const Token relation = statement.peek();
    if (!statement.accept(">=")) statement.expect("<=", "'<='");
    int right = expression(statement);
    statement.expect_end();
    for (const int side : {left, right}) {
      graph_.require_scalar(side, relation.place, "a claim compares scalars, but a side is a vector; take its norm");
    }
    if (relation.is(">=")) std::swap(left, right);
    Section own = graph_.close_section();
    std::erase_if(own, [&](int id) { return std::ranges::binary_search(file_.step.nodes, id); });
    file_.claims.push_back({name, own, left, right, first.place});
  }

  Recurrence& file_;
  Graph graph_;
  Scope scope_;
  std::vector<Statement> parameters_;
  Body start_;
  Body step_;
  std::vector<Statement> claims_;
  std::vector<std::pair<std::string, int>> assignments_;  // of the part in hand
};

}  // namespace

Recurrence parse(std::string text, std::string name, std::string file) {
  if (text.size() > most_bytes) {
    throw FileError(fmt::format("{}: a method file may have at most {} bytes", file, most_bytes), file, 0);
  }
  Recurrence checked;
  checked.name = std::move(name);
  checked.file = std::move(file);
  checked.text = std::move(text);
  FileReader(checked).read();
  return checked;
}

}  // namespace halpern::detail::recurrence
