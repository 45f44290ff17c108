// Analyses and factors the Laplacian of the grid whose sides are the arguments, with CHOLMOD's default settings.
// Prints one line of JSON.
#define _GNU_SOURCE
#include <cholmod.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

// The lower triangle of the matrix that `laplacian` makes in problems.ts.
static cholmod_sparse *laplacian(int dimensions, char **sides, cholmod_common *common) {
  int n = 1, count = 0;
  for (int d = 0; d < dimensions; d++) n *= atoi(sides[d]);
  cholmod_sparse *A = cholmod_allocate_sparse(n, n, (size_t)n * (dimensions + 1), 1, 1, -1, CHOLMOD_REAL, common);
  if (!A) exit(1);
  int *colPtr = A->p, *rowIdx = A->i;
  double *values = A->x;
  for (int node = 0; node < n; node++) {
    rowIdx[count] = node;
    values[count++] = 2 * dimensions;
    for (int d = 0, stride = 1; d < dimensions; stride *= atoi(sides[d++])) {
      if (node / stride % atoi(sides[d]) == atoi(sides[d]) - 1) continue;
      rowIdx[count] = node + stride;
      values[count++] = -1;
    }
    colPtr[node + 1] = count;
  }
  return A;
}

// The largest error in solving Ax = A1.
static double solveError(cholmod_sparse *A, cholmod_factor *L, cholmod_common *common) {
  double one[2] = {1, 0}, zero[2] = {0, 0}, worst = 0;
  cholmod_dense *b = cholmod_zeros(A->nrow, 1, CHOLMOD_REAL, common);
  cholmod_sdmult(A, 0, one, zero, cholmod_ones(A->nrow, 1, CHOLMOD_REAL, common), b, common);
  double *x = cholmod_solve(CHOLMOD_A, L, b, common)->x;
  for (size_t i = 0; i < A->nrow; i++) {
    double error = x[i] > 1 ? x[i] - 1 : 1 - x[i];
    if (error != error) exit(1);
    if (error > worst) worst = error;
  }
  return worst;
}

int main(int argc, char **argv) {
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse *A = laplacian(argc - 1, argv + 1, &common);
  double start = milliseconds();
  cholmod_factor *L = cholmod_analyze(A, &common);
  double analysed = milliseconds();
  if (!L || !cholmod_factorize(A, L, &common) || common.status != CHOLMOD_OK) return 1;
  double factored = milliseconds();
  // These are found only if the BLAS that CHOLMOD has loaded is OpenBLAS.
  char *(*kernel)(void) = dlsym(RTLD_DEFAULT, "openblas_get_corename");
  int (*threads)(void) = dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
  printf("{\"order\": %f, \"factor\": %f, \"nonzeros\": %.0f, ", analysed - start, factored - analysed, common.lnz);
  printf("\"error\": %g, \"version\": \"%d.%d.%d\", ", solveError(A, L, &common), CHOLMOD_MAIN_VERSION,
         CHOLMOD_SUB_VERSION, CHOLMOD_SUBSUB_VERSION);
  printf("\"kernel\": \"%s\", \"threads\": %d}\n", kernel ? kernel() : "", threads ? threads() : 0);
  return 0;
}
