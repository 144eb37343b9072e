#pragma once

#include "cli/report/page.hpp"
#include "halpern/io/problem_file.hpp"
#include "halpern/solve/replicas.hpp"

/// A solve's trace, as a file and as a page. A single run is one replica here.
namespace halpern::cli {

template <Scalar T>
std::string trace_csv(const Replicas<T>& runs);

template <Scalar T>
void write_solve_report(const Arguments& arguments, const ProblemFile<T>& file, const Replicas<T>& runs,
                        const std::string& summary);

}  // namespace halpern::cli
