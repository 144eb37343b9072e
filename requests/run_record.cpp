#include "requests/run_record.hpp"

#include "halpern/storage/bytes.hpp"
#include "requests/problem_options.hpp"
#include "requests/verify/solution_file.hpp"

namespace halpern::requests {
namespace {

/// Hashes what a caller holds in memory. Each part has its length in front, so that no two inputs give the same bytes.
class HeldHash {
 public:
  [[nodiscard]] std::string digest() const { return hash_.digest(); }

  void add(Index number) {
    detail::ByteWriter writer;
    writer.write_integer(number);
    hash_.add(writer.bytes());
  }
  template <class Item>
  void add(std::span<const Item> items) {
    add(std::ssize(items));
    hash_.add({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
  }
  void add(const std::string& text) { add(std::span<const char>(text)); }

  void add(const detail::Array& array) {
    for (const Index number : {array.rows, array.columns, Index{array.by_columns}, std::ssize(array.exact)})
      add(number);
    add(array.values);
    add(array.starts);
    add(array.indices);
    for (const auto& [place, text] : array.exact) {
      add(place);
      add(text);
    }
  }

  void add(const detail::AffineArrays& problem) {
    for (const detail::Array* array : {&problem.matrix, &problem.offset, &problem.start}) add(*array);
    for (const auto& [kind, size, lower, upper, parameter] : problem.blocks) {
      for (const Index number : {static_cast<Index>(kind), size, std::ssize(lower), std::ssize(upper)}) add(number);
      for (const auto* sides : {&lower, &upper}) {
        for (const std::optional<Rational>& side : *sides) add(side ? side->get_str() : std::string());
      }
      add(parameter.get_str());
    }
  }

  void add(const detail::ProgramArrays& program) {
    const auto& [cost, matrix, row_lower, row_upper, lower, upper, quadratic, maximize] = program;
    for (const detail::Array* array : {&cost, &matrix, &row_lower, &row_upper, &lower, &upper, &quadratic}) add(*array);
    add(Index{maximize});
  }

  void add(const Node& node) {
    add(node.key);
    add(node.text);
    add(node.doubles);
    add(std::ssize(node.members));
    for (const Node& member : node.members) add(member);
  }

 private:
  detail::Sha256 hash_;
};

std::optional<std::string> held_digest(const HeldProblem& problem) {
  if (const auto* text = std::get_if<std::string>(&problem.form)) {
    detail::Sha256 hash;
    hash.add(*text);
    return hash.digest();
  }
  const auto* arrays = std::get_if<detail::ProblemArrays>(&problem.form);
  if (arrays == nullptr) return std::nullopt;
  HeldHash hash;
  std::visit([&](const auto& held) { hash.add(held); }, *arrays);
  return hash.digest();
}

std::optional<std::string> held_digest(const Node& solution) {
  HeldHash hash;
  hash.add(solution);
  return hash.digest();
}

/// So that 1e4, and Python's 10000.0, are recorded alike.
std::string usual_spelling(const std::string& number) {
  constexpr std::size_t longest = 40;
  std::string exact = to_exact_string(parse_rational(number));
  return exact.size() <= std::max(longest, number.size()) ? exact : number;
}

}  // namespace

void RunRecord::add(const Option& option, const Value& value) {
  if (option.names_output() || option.name == "--threads" || option.name == "--json") return;
  const auto recorded = [&]<class Any>(const Any& given) -> Json {
    if constexpr (std::same_as<Any, bool>) {
      return given;
    } else if constexpr (std::same_as<Any, std::string>) {
      if (option.value.empty()) return true;
      return option.field.is_number() ? usual_spelling(given) : given;
    } else {
      if (given.held) inputs_.push_back({given.name, held_digest(*given.held)});
      return given.name;
    }
  };
  Json entry = std::visit(recorded, value);
  if (option.repeatable) {
    options_[option.name].push_back(std::move(entry));
  } else {
    options_[option.name] = std::move(entry);
  }
}

Json RunRecord::json() const {
  Json inputs = Json::array();
  for (const auto& [name, sha256] : inputs_)
    inputs.push_back({{"name", name}, {"sha256", sha256 ? Json(*sha256) : Json()}});
  return {{"options", options_}, {"inputs", inputs}};
}

}  // namespace halpern::requests
