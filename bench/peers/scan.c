// The plain C loop: evaluate every cut of (n, k) once in 64-bit integers and keep the least.
// Usage: scan N K. Prints the count and the time as JSON.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_NODES = 64 };

static int64_t alpha[MAX_NODES + 1], beta[MAX_NODES + 1], least = INT64_MAX, count;

// Stages above q have placed `used` of the m storage edges, at a capacity of `sum`.
static void scan(int m, int q, int used, int64_t sum) {
  int64_t step = alpha[q] + (q - m) * beta[q];
  sum += (q - m) * beta[q] * used;
  if (q > m + 1) {
    for (; used <= m; used++, sum += step) scan(m, q - 1, used, sum);
    return;
  }
  int64_t best = least;
  count += m - used + 1;
  for (sum += (m - used) * alpha[m]; used <= m; used++, sum += step - alpha[m])
    if (sum < best) best = sum;
  least = best;
}

int main(int argc, char **argv) {
  int n = argc == 3 ? atoi(argv[1]) : 0, k = argc == 3 ? atoi(argv[2]) : 0;
  if (k < 1 || k >= n || n > MAX_NODES) return fputs("usage: scan N K\n", stderr), 2;
  // The optimal plan for n <= 2k, times n*k*(n-k): everything is sent in the first stage.
  alpha[n] = k * (n - k);
  beta[n] = n - k;
  for (int m = k; m < n; m++) alpha[m] = n * (n - k);
  struct timespec began, ended;
  clock_gettime(CLOCK_MONOTONIC, &began);
  for (int m = k; m < n; m++) scan(m, n, 0, 0);
  clock_gettime(CLOCK_MONOTONIC, &ended);
  printf("{\"cuts\": %lld, \"least\": %lld, \"seconds\": %f}\n", (long long)count, (long long)least,
         ended.tv_sec - began.tv_sec + (ended.tv_nsec - began.tv_nsec) / 1e9);
}
