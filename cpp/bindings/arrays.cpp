// Arrays for results. The system takes longer to hand over fresh memory than the closed form takes
// to fill it, so the last few large blocks that were dropped serve again.
#include <algorithm>
#include <memory>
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

}  // namespace thrustline::bindings
