#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halpern/error.hpp"
#include "halpern/io/input/digit_budget.hpp"
#include "halpern/io/input/mapped_file.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::detail {

/// What a reader skipped or assumed, for the user.
using Notes = std::vector<std::string>;

class Expansion;

/// A fault in a file. Line 0 stands for the file as a whole.
struct FileError : InputError {
  FileError(const std::string& message, std::string name, Index at)
      : InputError(message), file(std::move(name)), line(at) {}
  std::string file;
  Index line;
};

/// A file's contents: the one place where bytes are read, decompressed and decoded.
class Input {
 public:
  /// A file, a pipe, or standard input for "-". The notes must outlive the object.
  Input(std::filesystem::path path, Notes& notes);
  /// Bytes that stand for the file at `path`.
  Input(std::filesystem::path path, std::string bytes, Notes& notes);

  /// The file that this one names.
  [[nodiscard]] Input open_beside(const std::string& name) const;

  /// Turns the contents into valid UTF-8 without a byte-order mark, in which every line ends with '\n' alone.
  /// Refuses what is not text. The encoding is needed only for a code page other than Windows-1252.
  void decode(const std::optional<std::string>& encoding);

  [[nodiscard]] std::string_view contents() const { return mapped_ ? mapped_->text() : contents_; }
  [[nodiscard]] bool contains(char character) const;
  /// A scan of the contents has got this far, so a large file's memory before it can be given back.
  void passed(std::size_t offset) const {
    if (mapped_) mapped_->passed(offset);
  }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::string name() const { return path_ == "-" ? "standard input" : path_.string(); }
  /// In lower case and without ".gz", ".bz2" or ".xz": ".csv" for "A.CSV.gz".
  [[nodiscard]] std::string extension() const;
  [[nodiscard]] Notes& notes() const { return *notes_; }
  [[nodiscard]] DigitBudget& digits() const { return digits_; }

  /// "NAME, line N"; line 0 stands for the file as a whole.
  [[nodiscard]] std::string place(Index line) const;
  [[noreturn]] void fail(Index line, std::string_view cause) const;
  void note(Index line, std::string_view text) const;

 private:
  void read_file();
  /// Copies a mapped file, so that its contents can be changed.
  void own_contents();
  void read_stream(int descriptor);
  void log_contents();
  void take_expanded(Expansion& expansion);
  void decompress();
  /// The same, for an expansion whose size may be known. Its errors lack the file's name.
  void expand(std::optional<std::size_t> measured);
  /// Decodes a mapped file a piece at a time, so that it stays out of memory. False unless it is UTF-8.
  bool decode_mapped();
  void convert(const std::string& encoding);
  void repair_utf8();
  [[nodiscard]] Index line_at(std::size_t offset) const;

  std::filesystem::path path_;
  std::string contents_;
  std::shared_ptr<MappedFile> mapped_;  ///< in place of contents_
  Notes* notes_;
  mutable DigitBudget digits_;
};

}  // namespace halpern::detail
