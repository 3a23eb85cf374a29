/* Prints how many vector multiply-adds one core completes in a second. Define LANES and CHAINS:
   enough independent chains to fill every pipeline, and few enough to stay in registers. */
#include <stdio.h>
#include <time.h>

typedef double Vector __attribute__((vector_size(8 * LANES)));
enum { STEPS = 2000000, ROUNDS = 200 };
static volatile double factor = 0.999, sink;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(void) {
  double best = 1e300;
  for (int round = 0; round < ROUNDS; ++round) {
    const double start = now();
    const Vector zero = {0}, a = zero + factor, b = 1 - a;
    Vector x[CHAINS];
    for (int i = 0; i < CHAINS; ++i) x[i] = a * (double)(i + 2);
    for (int step = 0; step < STEPS; ++step) {
#pragma GCC unroll 32
      for (int i = 0; i < CHAINS; ++i) x[i] = x[i] * a + b;
    }
    for (int i = 1; i < CHAINS; ++i) x[0] += x[i];
    for (int lane = 0; lane < LANES; ++lane) sink = x[0][lane];
    const double taken = now() - start;
    if (taken < best) best = taken;
  }
  printf("%.6e\n", (double)STEPS * CHAINS / best);
  return 0;
}
