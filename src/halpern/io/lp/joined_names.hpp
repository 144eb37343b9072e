#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// The format reads `a-b` as a subtraction, but people also write names such as `New-York` and `y_2024-01`. This
/// watches a file's columns go by, and then judges each such word by the rest of the file.
class JoinedNames {
 public:
  struct Finding {
    Index line;
    std::string message;
    bool is_fault;
  };

  /// The text must outlive it.
  explicit JoinedNames(std::string_view text) : text_(text) {}

  /// The word that begins with this name in the text, if a minus sign joins more to the name; else empty.
  [[nodiscard]] std::string_view word_at(std::string_view name) const;
  static std::string fault_of(std::string_view word);

  /// The name is a part of the text.
  void see_column(std::string_view name, Index column, Index line);
  /// The part of the text from the first sign after a term up to the next term.
  void see_signs(std::string_view signs);

  /// The first word that looks like a name, or else the first that may be one.
  [[nodiscard]] std::optional<Finding> judge() const;

 private:
  struct Word {
    std::string_view text;
    Index line;
    std::vector<Index> columns;
  };

  std::string_view text_;
  std::vector<Word> words_;
  std::vector<bool> stands_alone_;  // by column: it occurs outside such words
  bool spaces_its_signs_ = false;
};

}  // namespace halpern::detail
