#include "cli/host.hpp"

#include "halpern/problems/problem.hpp"

namespace halpern::cli {

std::unique_ptr<Problem<double>> Host::own_problem(std::type_identity<double> /*scalar*/) const { return nullptr; }

std::unique_ptr<Problem<BigFloat>> Host::own_problem(std::type_identity<BigFloat> /*scalar*/) const { return nullptr; }

}  // namespace halpern::cli
