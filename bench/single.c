/* One closed-form solve at a time through the C interface, as a frame program would call it.
 * test_9_single.py loads this, and gives it the yardstick's arch and truck. */
#include <stddef.h>
#include <thrustline.h>

/* `given` is the span, rise, E, A, I, dead load and strain. Writes the thrust and both springing
 * moments for each position, and returns the first status that is not THRUSTLINE_OK. */
int cross(const double* given, const double* weights, const double* offsets, int axles,
          const double* positions, int count, double* results) {
  const int rows = thrustline_state_rows(THRUSTLINE_THEORY_DEFLECTION);
  double state[rows];
  thrustline_arch* arch = NULL;
  thrustline_model* model = NULL;
  thrustline_loads* loads = NULL;
  thrustline_options* options = NULL;
  int status = THRUSTLINE_OK;
#define TRY(call) status = status != THRUSTLINE_OK ? status : (call)

  TRY(thrustline_arch_create(&arch));
  TRY(thrustline_arch_set_parabola(arch, given[0], given[1], 0));
  TRY(thrustline_arch_set_rib(arch, given[2], given[3], given[4], THRUSTLINE_LAW_FREUDENTHAL, 0));
  TRY(thrustline_model_create(arch, &model));
  TRY(thrustline_options_create(THRUSTLINE_THEORY_DEFLECTION, &options));
  TRY(thrustline_options_set(options, THRUSTLINE_OPTION_CHECK_ACCURACY, 0));
  TRY(thrustline_loads_create(&loads));
  TRY(thrustline_loads_add(loads, THRUSTLINE_LOAD_PATCH, given[5], 0, given[0]));
  TRY(thrustline_loads_add(loads, THRUSTLINE_LOAD_STRAIN, given[6], 0, 0));
  for (int k = 0; k < axles; ++k)
    TRY(thrustline_loads_add(loads, THRUSTLINE_LOAD_POINT, weights[k], 0, 0));

  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < axles; ++k) {
      TRY(thrustline_loads_set(loads, 2 + k, THRUSTLINE_NUMBER_START, positions[i] - offsets[k]));
    }
    TRY(thrustline_solve(model, loads, options, state, rows));
    if (status != THRUSTLINE_OK) break;
    for (int row = 0; row < 3; ++row) results[3 * i + row] = state[row];
  }

  thrustline_options_free(options);
  thrustline_loads_free(loads);
  thrustline_model_free(model);
  thrustline_arch_free(arch);
  return status;
}
