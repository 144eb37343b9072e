#include "halpern/scalars/gmp_memory.hpp"

#include <gmp.h>

#include <cstdlib>
#include <utility>

namespace halpern::detail {
namespace {

void (*gmp_out_of_memory)() = nullptr;

// GMP may free a number's digits before it asks for more. If the handler then throws, the number still points to them,
// and its destructor frees them again.
constinit thread_local void* last_freed_digits = nullptr;
constinit thread_local void* dangling_digits = nullptr;

void* require_digits(void* memory) {
  void* const freed = std::exchange(last_freed_digits, nullptr);
  if (memory != nullptr) return memory;
  dangling_digits = freed;
  gmp_out_of_memory();
  std::abort();
}

void* allocate_digits(std::size_t bytes) { return require_digits(std::malloc(bytes)); }

void* reallocate_digits(void* memory, std::size_t /*before*/, std::size_t bytes) {
  return require_digits(std::realloc(memory, bytes));
}

void free_digits(void* memory, std::size_t /*bytes*/) {
  if (memory == dangling_digits) {
    dangling_digits = nullptr;
    return;
  }
  last_freed_digits = memory;
  std::free(memory);
}

}  // namespace

void on_gmp_out_of_memory(void (*handler)()) {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, &reallocate, &release);

  // GMP's own functions use malloc too, so numbers that already exist can be freed by these.
  void* (*usual)(std::size_t) = nullptr;
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  mp_get_memory_functions(&usual, nullptr, nullptr);
  if (allocate != usual) return mp_set_memory_functions(allocate, reallocate, release);
  gmp_out_of_memory = handler;
  mp_set_memory_functions(allocate_digits, reallocate_digits, free_digits);
}

}  // namespace halpern::detail
