// What the C handles hold.
#pragma once

#include <vector>

#include "c/boundary.hpp"
#include "thrustline/search.hpp"

struct thrustline_arch {
  thrustline::Arch arch;
};

struct thrustline_model {
  thrustline::Model model;
};

// Kept as the core takes it, so that a call converts and allocates nothing.
struct thrustline_loads {
  thrustline::Batch batch;
  std::int64_t odd_count = 0;  // of a bound array that disagrees with the longest, if any does
};

struct thrustline_options {
  thrustline::Options options;
  bool cracked = true;
};

struct thrustline_section {
  thrustline::Section section;
};

struct thrustline_query {
  thrustline::Query query;
};

struct thrustline_traffic {
  thrustline::Traffic traffic;
  thrustline::Deck deck;
};

// One of the two results is empty.
struct thrustline_extremes {
  std::vector<thrustline::Effect> effects;
  thrustline::Envelope envelope;
  thrustline::WorstCase worst;
};

struct thrustline_placing {
  thrustline::Placing placing;
};

namespace thrustline::c {

inline bool is_patch(const Load& load) {
  return load.kind == LoadKind::patch || load.kind == LoadKind::horizontal_patch;
}

inline const Model& model_of(const thrustline_model* model) { return given("model", model).model; }

inline const Options& options_of(const thrustline_options* options) {
  return given("options", options).options;
}

inline const Batch& batch_of(const char* name, const thrustline_loads* loads) {
  const thrustline_loads& held = given(name, loads);
  if (held.odd_count != 0) {
    refuse_size("An array bound to the loads", held.odd_count, held.batch.shape[0]);
  }
  return held.batch;
}

// Refuses a number that the load's kind would ignore. Returns its THRUSTLINE_NUMBER constant.
inline int number_of(const Load& load, int number) {
  named<int>("number", number, THRUSTLINE_NUMBER_END_VALUE);
  const bool places = number == THRUSTLINE_NUMBER_START || number == THRUSTLINE_NUMBER_OFFSET;
  const bool used = number == THRUSTLINE_NUMBER_VALUE ||
                    (is_patch(load) ? number != THRUSTLINE_NUMBER_OFFSET
                                    : places && load.kind <= LoadKind::couple);
  require(used, "number", number, "give one that this kind of load has");
  return number;
}

inline const std::vector<Load>& one_case(const char* name, const thrustline_loads* loads) {
  const Batch& batch = given(name, loads).batch;
  require(batch.shape.empty(), "This call takes one case; give loads with no array bound to them.");
  return batch.loads;
}

}  // namespace thrustline::c
