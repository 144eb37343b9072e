#pragma once

#include "halpern/io/problem_data.hpp"
#include "halpern/io/toml/value.hpp"

namespace halpern::detail {

/// Reads a decoded problem file by its key `kind`.
template <Number N>
AnyProblemData<N> read_toml_problem(const Input& input, const ReadOptions& options);

template <Number N>
AffineData<N> read_toml_affine(const TomlValue& root, const ReadOptions& options);
template <Number N>
AffineData<N> read_toml_cournot(const TomlValue& root, const ReadOptions& options);
template <Number N>
AffineData<N> read_toml_polymatrix(const TomlValue& root, const ReadOptions& options);
template <Number N>
GameData<N> read_toml_game(const TomlValue& root, const ReadOptions& options);
template <Number N>
RegressionData<N> read_toml_robust_ls(const TomlValue& root, const ReadOptions& options);

}  // namespace halpern::detail
