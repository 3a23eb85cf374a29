/* Freudenthal's 450 ft arch under a truck, from C99. Units are lb and ft. */
#include <stdio.h>
#include <stdlib.h>
#include <thrustline.h>

enum { POSITIONS = 479 };

static const double stations[] = {0, 112.5}, weights[] = {8e3, 32e3, 32e3}, spacings[] = {14, 14};

static int check(int status) {
  if (status < 0) {
    fprintf(stderr, "%s\n", thrustline_last_message());
    exit(EXIT_FAILURE);
  }
  return status;
}

static void show(const char* name, double value) { printf("%s %.17g\n", name, value); }

static thrustline_model* make_model(void) {
  thrustline_arch* arch;
  thrustline_model* model;
  check(thrustline_arch_create(&arch));
  check(thrustline_arch_set_parabola(arch, 450, 50, 0));
  check(thrustline_arch_set_rib(arch, 5e8, 22.5, 100, THRUSTLINE_LAW_FREUDENTHAL, 0));
  check(thrustline_model_create(arch, &model));
  thrustline_arch_free(arch);
  return model;
}

static thrustline_loads* make_permanent(void) {
  thrustline_loads* loads;
  check(thrustline_loads_create(&loads));
  check(thrustline_loads_add(loads, THRUSTLINE_LOAD_PATCH, 4950, 0, 450));
  check(thrustline_loads_add(loads, THRUSTLINE_LOAD_STRAIN, -348e-6, 0, 0));
  return loads;
}

static void solve(const thrustline_model* model, const thrustline_loads* loads, int theory) {
  const int rows = check(thrustline_state_rows(theory));
  double state[rows], moments[2];
  thrustline_options* options;
  check(thrustline_options_create(theory, &options));
  show("doubtful", check(thrustline_solve(model, loads, options, state, rows)));
  check(thrustline_evaluate(model, loads, options, state, rows, THRUSTLINE_EFFECT_MOMENT, stations,
                            2, THRUSTLINE_SIDE_LEFT, moments, 2));
  show("thrust", state[0]);
  show("moment", moments[1]);
  thrustline_options_free(options);
}

static double search(const thrustline_model* model, const thrustline_loads* permanent,
                     const thrustline_options* options, const thrustline_query* query) {
  thrustline_traffic* traffic;
  thrustline_extremes* worst;
  thrustline_placing* placing;
  double least[2], axles[3];
  int dropped[3];
  check(thrustline_traffic_create(&traffic));
  check(thrustline_traffic_set_axles(traffic, weights, spacings, NULL, 3));
  check(thrustline_traffic_set_lane(traffic, 600, -1));
  check(thrustline_worst_case(model, permanent, traffic, options, query, &worst));
  check(thrustline_extremes_read(worst, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, least, NULL,
                                 NULL, 2));
  check(thrustline_extremes_placing(worst, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, 0,
                                    &placing));
  check(thrustline_placing_axles(placing, axles, dropped, 3));
  show("worst", least[0]);
  show("axle", axles[0]);
  thrustline_placing_free(placing);
  thrustline_extremes_free(worst);
  thrustline_traffic_free(traffic);
  return least[0];
}

static void stress(double axial, double moment) {
  const double width = 3, height = 7.5, depths[] = {0.5, 7}, areas[] = {0.2, 0.2};
  double concrete, neutral_axis, steel[2];
  uint8_t cracking;
  thrustline_section* section;
  check(thrustline_section_create(&width, &height, 1, depths, areas, 2, 15, 0, &section));
  check(thrustline_stresses(section, NULL, &axial, &moment, 1, &concrete, &neutral_axis, &cracking,
                            steel, 2));
  show("concrete", concrete);
  show("steel", steel[0]);
  thrustline_section_free(section);
}

int main(void) {
  thrustline_model* model = make_model();
  thrustline_loads *permanent = make_permanent(), *crossing = make_permanent();
  thrustline_options* options;
  thrustline_query* query;
  thrustline_extremes* extremes;
  double positions[POSITIONS], least[2], worst, factor, thrust;
  int64_t cases[2];
  int snaps;

  solve(model, permanent, THRUSTLINE_THEORY_ELASTIC);
  solve(model, permanent, THRUSTLINE_THEORY_DEFLECTION);
  solve(model, permanent, THRUSTLINE_THEORY_EXACT);

  check(thrustline_options_create(THRUSTLINE_THEORY_EXACT, &options));
  check(thrustline_query_create(stations, 2, &query));
  check(thrustline_query_add_effect(query, THRUSTLINE_EFFECT_MOMENT));
  for (int i = 0; i < POSITIONS; ++i) positions[i] = i;
  for (int axle = 0; axle < 3; ++axle) {
    check(thrustline_loads_add(crossing, THRUSTLINE_LOAD_POINT, weights[axle], 0, 0));
    check(thrustline_loads_bind(crossing, 2 + axle, THRUSTLINE_NUMBER_START, positions, POSITIONS));
    check(thrustline_loads_set(crossing, 2 + axle, THRUSTLINE_NUMBER_OFFSET, 14 * axle));
  }
  check(thrustline_envelope(model, crossing, options, query, &extremes));
  check(thrustline_extremes_read(extremes, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, least,
                                 cases, NULL, 2));
  thrustline_extremes_free(extremes);
  show("envelope", least[0]);
  show("position", positions[cases[0]]);

  worst = search(model, permanent, options, query);
  check(thrustline_buckling(model, permanent, NULL, options, &factor, &thrust, &snaps, NULL, 0,
                            NULL, NULL));
  show("factor", factor);
  stress(2.7e6, worst);

  check(thrustline_loads_set(crossing, 0, THRUSTLINE_NUMBER_VALUE, 1e5));
  if (thrustline_envelope(model, crossing, options, query, &extremes) ==
      THRUSTLINE_ERROR_UNSTABLE) {
    show("limit", thrustline_last_figure(THRUSTLINE_FIGURE_LIMIT));
    puts(thrustline_last_message());
  }

  thrustline_extremes_free(extremes);
  thrustline_query_free(query);
  thrustline_options_free(options);
  thrustline_loads_free(crossing);
  thrustline_loads_free(permanent);
  thrustline_model_free(model);
  return 0;
}
