// The same product in tiles
// A tile of B stays in the cache while every row of A goes by.
#include <stdio.h>

#define N 128
#define TILE 16

double A[N][N], B[N][N], C[N][N];

static void fill(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      A[i][j] = i + j;
      B[i][j] = i - j;
    }
}

static void multiply(void) {
  for (int k0 = 0; k0 < N; k0 += TILE)
    for (int i = 0; i < N; i++)
      for (int k = k0; k < k0 + TILE; k++) {
        double a = A[i][k];
        for (int j = 0; j < N; j++)
          C[i][j] += a * B[k][j];
      }
}

int main(void) {
  fill();
  multiply();
  printf("C[1][2] = %.0f\n", C[1][2]);
}
