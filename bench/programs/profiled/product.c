// A matrix product that misses on half of its accesses.
#define SIDE 384
float left[SIDE][SIDE], right[SIDE][SIDE], product[SIDE][SIDE];

int main(void) {
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE; column++)
      for (int step = 0; step < SIDE; step++) product[row][column] += left[row][step] * right[step][column];
}
