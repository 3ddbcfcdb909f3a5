// Random reads of a constant table of 1 MiB.
static const int codes[262144] = {1, 1, 2, 3, 5, 8};

int main(int count, char **words) {
  unsigned state = count, total = 0;
  for (int step = 0; step < 250000; step++) total += codes[(state = state * 69069 + 1) >> 14];
  return total == 1;
}
