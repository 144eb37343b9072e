#include "requests/output.hpp"

#include <algorithm>
#include <cstring>

namespace halpern::requests {
namespace {

std::size_t characters(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

/// nlohmann's numbers are doubles, so a longer one waits in the tree as bytes, and is written here.
std::string indented_json(const Json& value, const std::string& indent) {
  if (value.is_binary() && value.get_binary().has_subtype()) {
    std::vector<double> values(value.get_binary().size() / sizeof(double));
    std::memcpy(values.data(), value.get_binary().data(), value.get_binary().size());
    Json list = Json::array();
    for (const double entry : values) list.push_back(json_number(entry));
    return indented_json(list, indent);
  }
  if (value.is_binary()) return {value.get_binary().begin(), value.get_binary().end()};
  std::string text;
  if (value.empty() || !(value.is_object() || value.front().is_binary() || value.front().is_object())) {
    const std::string plain = value.dump(2, ' ', false, Json::error_handler_t::replace);
    for (std::size_t first = 0, end = 0; end < plain.size(); first = end) {
      end = std::min(plain.find('\n', first), plain.size() - 1) + 1;
      text.append(plain, first, end - first).append(end < plain.size() ? indent.c_str() : "");
    }
    return text;
  }
  const std::string inner = indent + "  ";
  for (const auto& [key, member] : value.items()) {
    text.append(text.empty() ? "\n" : ",\n").append(inner);
    if (value.is_object()) text.append(indented_json(key, "")).append(": ");
    text += indented_json(member, inner);
  }
  return (value.is_object() ? "{" : "[") + text + "\n" + indent + (value.is_object() ? "}" : "]");
}

}  // namespace

Json json_decimal(std::string_view text) { return Json::binary(std::vector<std::uint8_t>(text.begin(), text.end())); }

Json json_vector(std::span<const double> values) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(values.data());
  return values.empty() ? Json::array() : Json::binary({bytes, bytes + values.size_bytes()}, sizeof(double));
}

Json json_vector(std::span<const BigFloat> values) {
  Json list = Json::array();
  for (const BigFloat& value : values) list.push_back(json_number(value));
  return list;
}

std::string json_text(const Json& value) { return indented_json(value, "") + "\n"; }

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool c1_control = byte == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0;
    if (c1_control) ++i;
    result += c1_control || byte < 0x20 || byte == 0x7F ? '?' : text[i];
  }
  return result;
}

// Adding 0 turns −0 into 0.
Json json_number(double value) { return isfinite(value) ? Json(value + 0.0) : Json(); }

Json json_number(const BigFloat& value) { return isfinite(value) ? Json(value == 0 ? "0" : to_string(value)) : Json(); }

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], characters(printable(row[i])));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      text += cell;
      if (i + 1 < row.size()) text.append(widths[i] + 2 - characters(cell), ' ');
    }
    text += '\n';
  }
  return text;
}

}  // namespace halpern::requests
