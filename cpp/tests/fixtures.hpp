// C handles that free themselves, and Freudenthal's arch through each interface.
#pragma once

#include <cstdint>
#include <cstring>

#include "check.hpp"
#include "thrustline.h"
#include "thrustline/thrustline.hpp"

#define OK(...)                            \
  ((__VA_ARGS__) == THRUSTLINE_OK ? void() \
                                  : tests::fail(thrustline_last_message(), __FILE__, __LINE__))

namespace tests {

namespace tl = thrustline;

template <class T, void (*kFree)(T*)>
struct Owned {
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { kFree(handle); }
  operator T*() const { return handle; }
  T* handle = nullptr;
};

using CModel = Owned<thrustline_model, thrustline_model_free>;
using CSection = Owned<thrustline_section, thrustline_section_free>;
using CExtremes = Owned<thrustline_extremes, thrustline_extremes_free>;
using CPlacing = Owned<thrustline_placing, thrustline_placing_free>;

struct CArch : Owned<thrustline_arch, thrustline_arch_free> {
  CArch() { OK(thrustline_arch_create(&handle)); }
};

struct CLoads : Owned<thrustline_loads, thrustline_loads_free> {
  CLoads() { OK(thrustline_loads_create(&handle)); }
};

struct CTraffic : Owned<thrustline_traffic, thrustline_traffic_free> {
  CTraffic() { OK(thrustline_traffic_create(&handle)); }
};

struct COptions : Owned<thrustline_options, thrustline_options_free> {
  explicit COptions(int theory, int check_accuracy = 0) {
    OK(thrustline_options_create(theory, &handle));
    OK(thrustline_options_set(handle, THRUSTLINE_OPTION_CHECK_ACCURACY, check_accuracy));
  }
};

struct CQuery : Owned<thrustline_query, thrustline_query_free> {
  CQuery(const Values& x, int effect) {
    OK(thrustline_query_create(x.data(), std::ssize(x), &handle));
    OK(thrustline_query_add_effect(handle, effect));
  }
};

struct Paper {
  explicit Paper(double dead = 4950) {
    OK(thrustline_arch_set_parabola(arch, 450, 50, 0));
    OK(thrustline_arch_set_rib(arch, 5e8, 22.5, 100, THRUSTLINE_LAW_FREUDENTHAL, 0));
    OK(thrustline_model_create(arch, &model.handle));
    OK(thrustline_loads_add(loads, THRUSTLINE_LOAD_PATCH, dead, 0, 450));
    OK(thrustline_loads_add(loads, THRUSTLINE_LOAD_STRAIN, -348e-6, 0, 0));
  }
  CArch arch;
  CModel model;
  CLoads loads;
};

inline tl::Arch paper_arch() {
  return {.axis = {.span = 450, .rise = 50},
          .rib = {.modulus = 5e8, .area = 22.5, .inertia = 100, .law = tl::Law::freudenthal}};
}

inline std::vector<tl::Load> paper_loads() {
  return {{.kind = tl::LoadKind::patch, .value = 4950, .start = 0, .end = 450},
          {.kind = tl::LoadKind::strain, .value = -348e-6}};
}

inline Values room_for(int theory, std::int64_t cases = 1) {
  Values state(thrustline_state_rows(theory) * cases);
  return state;
}

inline Values read(const thrustline_extremes* extremes, int effect, int bound, std::size_t count) {
  Values values(count);
  OK(thrustline_extremes_read(extremes, effect, bound, values.data(), nullptr, nullptr,
                              std::ssize(values)));
  return values;
}

inline bool says(const char* words) {
  return std::strstr(thrustline_last_message(), words) != nullptr;
}

}  // namespace tests
