#include <catch2/catch.hpp>

#include "tests/support/problems.hpp"
#include "tests/support/support.hpp"

using namespace halpern;
using namespace halpern::testing;

// Counts every allocation of this program, Eigen's and MPFR's among them.
namespace {
thread_local long allocations = 0;
}

#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HALPERN_SANITIZED
#endif
#endif

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
#if defined(HALPERN_SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
// The sanitizer calls this before it is ready to watch anything.
__attribute__((no_sanitize("thread", "address"))) void __sanitizer_malloc_hook(const volatile void* /*pointer*/,
                                                                               std::size_t /*size*/) {
  ++allocations;
}
#else
void* __libc_malloc(std::size_t size);
void* __libc_realloc(void* pointer, std::size_t size);

void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}

void* realloc(void* pointer, std::size_t size) noexcept {
  ++allocations;
  return __libc_realloc(pointer, size);
}
#endif
}
// NOLINTEND(bugprone-reserved-identifier)

namespace {

template <Scalar T>
void check_no_allocation(const Oracle<T>& oracle, Method method) {
  for (const Kernel kernel : {Kernel::tuned, Kernel::generic}) {
    const long at_first = allocations;
    const auto run = make_run<T>(method, oracle, {2, 1, 100, method == Method::storm ? 0.5 : 0.75}, {}, kernel);
    run->advance(1);  // the first step chooses the instruction set
    const long before = allocations;
    run->advance(1100);
    const long after = allocations;
    INFO(name_of(method) << ", " << oracle.name() << ", " << run->kernel());
    CHECK(before > at_first);
    CHECK(after == before);
  }
}

}  // namespace

TEMPLATE_TEST_CASE("a step allocates nothing", "", double, BigFloat) {
  using T = TestType;
  const MatrixGame<T> game(random_payoff<T>(4, 5));
  const RobustLeastSquares<T> regression(random_payoff<T>(60, 2), random_vector<T>(60, 1));
  const AffineProblem<T> sparse(banded_monotone<T>(80), random_vector<T>(80, 1), prox::nonnegative<T>(80));
  const AffineProblem<T> dense(Matrix<T>(banded_monotone<T>(6)), random_vector<T>(6, 1),
                               prox::product<T>({prox::ball<T>(3, 1), prox::l1<T>(3, 0.1)}));
  for (const Problem<T>* problem : std::initializer_list<const Problem<T>*>{&game, &regression, &sparse, &dense}) {
    check_no_allocation(*problem->oracle(OracleKind::uniform), Method::single_call);
    check_no_allocation(*problem->oracle(OracleKind::uniform), Method::storm);
    check_no_allocation(*problem->oracle(OracleKind::exact), Method::anchored);
  }
  check_no_allocation(*with_noise(game.oracle(OracleKind::played), T(1)), Method::single_call);
}

TEMPLATE_TEST_CASE("a method file's step allocates nothing", "", double, BigFloat) {
  const MatrixGame<TestType> game(random_payoff<TestType>(4, 5));
  for (const std::string name :
       {"storm", "single_call", "growing_batch", "fast_extragradient", "anchored_optimistic"}) {
    const SolveOptions options{.own_method = read_method(project_file("examples/methods/" + name + ".method"))};
    const auto oracle = make_oracle(game, options);
    const auto run = make_run(*oracle, options, plan(*oracle, options));
    run->advance(1);
    const long before = allocations;
    run->advance(100);
    const long after = allocations;
    INFO(name);
    CHECK(after == before);
  }
}
