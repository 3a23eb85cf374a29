// Arrays for results and copied loads. The system takes longer to hand over fresh memory than the
// closed form takes to fill it, so the last few large blocks that were dropped serve again.
#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "common.hpp"

namespace thrustline::bindings {
namespace {

constexpr py::ssize_t kLeast = 1 << 14;  // in doubles
constexpr py::ssize_t kMostKept = 1 << 22;

using Blocks = std::vector<std::unique_ptr<Contiguous>>;

// Oldest first. The interpreter lock guards it, and it outlives the interpreter.
Blocks& spare() {
  static auto* const blocks = new Blocks;
  return *blocks;
}

void keep(void* block) {
  Blocks& blocks = spare();
  blocks.emplace_back(static_cast<Contiguous*>(block));
  py::ssize_t kept = 0;
  for (const auto& one : blocks) kept += one->size();
  for (; kept > kMostKept || blocks.size() > 8; blocks.erase(blocks.begin())) {
    kept -= blocks.front()->size();
  }
}

// Returns false if a number is not finite, or nearly overflows. It is written by vectors, since the
// bindings are lightly optimised.
bool copy_finite(std::span<const double> from, double* to) {
  using Two = double __attribute__((vector_size(16), aligned(8), may_alias));
  const auto* pairs = reinterpret_cast<const Two*>(from.data());
  auto* out = reinterpret_cast<Two*>(to);
  const std::size_t count = from.size() / 8 * 4;
  Two probe{};
  for (std::size_t i = 0; i < count; i += 4) {
    const Two a = out[i] = pairs[i];
    const Two b = out[i + 1] = pairs[i + 1];
    const Two c = out[i + 2] = pairs[i + 2];
    const Two d = out[i + 3] = pairs[i + 3];
    probe += 0.0 * ((a + b) + (c + d));
  }
  for (std::size_t i = 2 * count; i < from.size(); ++i) probe += 0.0 * (to[i] = from[i]);
  return probe[0] + probe[1] == 0;
}

}  // namespace

Contiguous result_array(py::ssize_t rows, py::ssize_t columns) {
  if (columns == 0 || rows > kMostKept / columns || rows * columns < kLeast) {
    return Contiguous({rows, columns});
  }
  const py::ssize_t size = rows * columns;
  Blocks& blocks = spare();
  std::unique_ptr<Contiguous> block;
  const auto fits = [size](const auto& one) { return one->size() == size; };
  if (const auto found = std::ranges::find_if(blocks, fits); found != blocks.end()) {
    block = std::move(*found);
    blocks.erase(found);
  } else {
    block = std::make_unique<Contiguous>(size);
  }
  const py::capsule owner(block.get(), keep);
  return Contiguous({rows, columns}, block.release()->mutable_data(), owner);
}

void bind_arrays(py::module_& module) {
  const auto finite_copy = [](const Contiguous& values) -> std::optional<Contiguous> {
    Contiguous copy = result_array(1, values.size());
    const std::span from(values.data(), values.size());
    if (!copy_finite(from, copy.mutable_data())) return std::nullopt;
    return copy;
  };
  module.def("finite_copy", finite_copy, py::arg("values"));
}

}  // namespace thrustline::bindings
