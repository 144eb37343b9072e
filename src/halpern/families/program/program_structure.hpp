#pragma once

#include "halpern/families/program/program.hpp"
#include "halpern/restarted/structure.hpp"

namespace halpern::detail {

template <Scalar T>
std::shared_ptr<const Structure<T>> program_structure(const Program<T>& problem);

template <Scalar T>
std::unique_ptr<Scheme<T>> program_scheme(const Program<T>& program);
template <Scalar T>
std::unique_ptr<Polisher<T>> program_polisher(const Program<T>& program);
std::unique_ptr<CentralPath> program_path(const Program<double>& program);

}  // namespace halpern::detail
