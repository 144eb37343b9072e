#pragma once

namespace halpern::detail {

/// GMP and MPFR abort the process when an allocation fails. After this they call the handler, which must end the
/// process or throw. It is for a program to call, once, and does nothing if GMP already has someone else's allocator.
void on_gmp_out_of_memory(void (*handler)());

}  // namespace halpern::detail
