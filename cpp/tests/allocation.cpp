// A repeated single closed-form solve allocates nothing. This program stands in for the C library's
// allocator, which `new` also calls, and counts its use.
#include <atomic>
#include <cerrno>
#include <cstdlib>

#include "fixtures.hpp"

namespace {
std::atomic<long> allocations = 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier): glibc's own names for its allocator
#pragma GCC visibility push(default)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* old, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept { return ++allocations, __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) noexcept {
  return ++allocations, __libc_calloc(count, size);
}
void* realloc(void* old, std::size_t size) noexcept {
  return ++allocations, __libc_realloc(old, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return ++allocations, __libc_memalign(alignment, size);
}
int posix_memalign(void** block, std::size_t alignment, std::size_t size) noexcept {
  *block = aligned_alloc(alignment, size);
  return *block != nullptr ? 0 : ENOMEM;
}
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier)

namespace tests {
namespace {

constexpr int kTheory = THRUSTLINE_THEORY_DEFLECTION;

// In a whole crossing, after one call to warm up.
template <class Step>
long allocations_of(Step step) {
  step(100.0);
  const long before = allocations;
  for (int x = -10; x < 500; ++x) step(x);
  return allocations - before;
}

TEST(the_count_sees_the_librarys_allocations) {
  CHECK(allocations_of([](double) {
          thrustline_loads* loads = nullptr;
          thrustline_loads_create(&loads);
          thrustline_loads_free(loads);
        }) == 510);
}

TEST(a_repeated_solve_from_c_allocates_nothing) {
  const Paper paper;
  const COptions options(kTheory);
  const Values x = steps(450, 11);
  Values state = room_for(kTheory), values(x.size());
  const auto solve = [&] {
    OK(thrustline_solve(paper.model, paper.loads, options, state.data(), std::ssize(state)));
  };
  OK(thrustline_loads_add(paper.loads, THRUSTLINE_LOAD_POINT, 32e3, 0, 0));
  CHECK(0 == allocations_of([&](double at) {
          OK(thrustline_loads_set(paper.loads, 2, THRUSTLINE_NUMBER_START, at));
          solve();
        }));
  CHECK(0 == allocations_of([&](double at) {
          OK(thrustline_loads_bind(paper.loads, 2, THRUSTLINE_NUMBER_START, &at, 1));
          solve();
        }));
  CHECK(0 == allocations_of([&](double at) {
          OK(thrustline_loads_clear(paper.loads));
          OK(thrustline_loads_add(paper.loads, THRUSTLINE_LOAD_PATCH, 4950, 0, 450));
          OK(thrustline_loads_add(paper.loads, THRUSTLINE_LOAD_PATCH, 600, at - 50, at));
          solve();
        }));

  // Reading effects may need more working memory at some positions, which is then kept.
  const auto read_all = [&](double at) {
    OK(thrustline_loads_set(paper.loads, 1, THRUSTLINE_NUMBER_START, at - 50));
    OK(thrustline_loads_set(paper.loads, 1, THRUSTLINE_NUMBER_END, at));
    solve();
    for (int effect = THRUSTLINE_EFFECT_MOMENT; effect <= THRUSTLINE_EFFECT_ROTATION; ++effect) {
      OK(thrustline_evaluate(paper.model, paper.loads, options, state.data(), std::ssize(state),
                             effect, x.data(), std::ssize(x), THRUSTLINE_SIDE_LEFT, values.data(),
                             std::ssize(values)));
    }
  };
  allocations_of(read_all);
  CHECK(allocations_of(read_all) == 0);
}

TEST(a_repeated_solve_from_cpp_allocates_nothing) {
  for (const double ends : {tl::kFixed, tl::kPinned}) {
    tl::Arch arch = paper_arch();
    arch.supports = {ends, ends};
    const tl::Model model(arch);
    const tl::Options options{.theory = tl::Theory::deflection, .check_accuracy = false};
    tl::Batch batch{{}, paper_loads()};
    batch.loads.push_back({.value = 32e3});
    Values state = room_for(kTheory);
    CHECK(0 == allocations_of([&](double at) {
            batch.loads.back().start = at;
            tl::solve(model, batch, options, state);
          }));
  }
}

}  // namespace
}  // namespace tests
