long cells[1000];
void before(void) { cells[0] = 1; }
void sweep(void) {
#pragma omp parallel for
  for (int i = 0; i < 1000; i++) cells[i] += i;
}
void after(void) { cells[0] = 2; }
