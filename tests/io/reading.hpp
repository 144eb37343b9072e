#pragma once

#include <catch2/catch.hpp>

#include "halpern/error.hpp"
#include "halpern/io/problem_data.hpp"
#include "tests/support/support.hpp"

namespace halpern::testing {

inline const ReadOptions as_regression{.as = TableKind::robust_ls};

/// What a reader made of some bytes, in words that a test can compare.
struct Reading {
  std::string matrix;   ///< exact, as in "1 0.5; -1/3 0"
  std::string rows;     ///< their names, as in "rock|paper"
  std::string columns;  ///< the same
  std::string notes;
  Index target = -1;
};

/// Also requires that double and BigFloat get the same entries, each rounded once.
Reading read_bytes(std::string_view bytes, const ReadOptions& options = {}, std::string_view name = "file");

/// The message with which the bytes are refused, or "accepted" and the matrix.
std::string refusal(std::string_view bytes, const ReadOptions& options = {}, std::string_view name = "file");

std::string gzip(std::string_view bytes);

}  // namespace halpern::testing
