#pragma once

#include "halpern/io/problem_file.hpp"
#include "halpern/solve/replicas.hpp"
#include "requests/report/page.hpp"

/// A solve's trace, as a table and as a page. A single run is one replica here.
namespace halpern::requests {

template <Scalar T>
std::vector<std::vector<std::string>> trace_rows(const Replicas<T>& runs);

template <Scalar T>
Page solve_report(Page page, const ProblemFile<T>& file, const Replicas<T>& runs, const std::string& method,
                  const std::string& summary);

}  // namespace halpern::requests
