// The same product in i, k, j order
// The inner loop walks along rows, and uses every byte of each line.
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
    for (int k = 0; k < N; k++) {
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
