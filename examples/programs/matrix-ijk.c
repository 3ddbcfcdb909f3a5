// A matrix product in i, j, k order
// The inner loop walks down a column of B, and misses on every step.
#include <stdio.h>

#define N 128

double A[N][N], B[N][N], C[N][N];

static void fill(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      A[i][j] = i + j;
      B[i][j] = i - j;
    }
}

static void multiply(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      double sum = 0;
      for (int k = 0; k < N; k++)
        sum += A[i][k] * B[k][j];
      C[i][j] = sum;
    }
}

int main(void) {
  fill();
  multiply();
  printf("C[1][2] = %.0f\n", C[1][2]);
}
