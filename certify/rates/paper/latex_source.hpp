#pragma once

#include "certify/rates/proved_rate.hpp"

namespace halpern::detail {

/// A document with the method, the assumptions, the theorem, and the leading terms of the Lyapunov functions.
std::string latex_source(const rates::ProvedRate& proved);

}  // namespace halpern::detail
